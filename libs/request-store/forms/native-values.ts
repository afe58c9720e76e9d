// Between a field's value and the text of a native control of some `type`.
import { typedText, ZONED } from './edit/field-types';

export function toText(value: unknown, type: string): string {
  if (value === null || value === undefined) return '';
  if (value instanceof Date && Number.isNaN(+value)) return '';
  if (type === 'date')
    return (value instanceof Date ? value.toISOString() : String(value)).slice(0, 10);
  if (type === 'datetime-local' && (value instanceof Date || ZONED.test(String(value)))) {
    const date = new Date(value as Date | string);
    const local = new Date(+date - date.getTimezoneOffset() * 60_000);
    return Number.isNaN(+local) ? '' : local.toISOString().slice(0, 16);
  }
  // A textarea gives every line ending back as a line feed.
  return type === 'textarea' ? String(value).replace(/\r\n?/g, '\n') : String(value);
}

export function fromText(text: string, type: string, sample: unknown): unknown {
  if (type === 'number' || type === 'range') return text === '' ? null : Number(text);
  if (type === 'date' || type === 'datetime-local')
    return text === '' ? null : fromDateText(text, type, sample);
  return typedText(text, sample);
}

function fromDateText(text: string, type: string, sample: unknown): unknown {
  const old = sample instanceof Date ? (sample.toJSON() ?? '') : String(sample ?? '');
  // Choosing another day leaves the time of day.
  const full = type === 'date' ? text + old.slice(10) : text;
  if (sample instanceof Date) return new Date(full);
  return type !== 'date' && ZONED.test(old) ? new Date(full).toISOString() : full;
}
