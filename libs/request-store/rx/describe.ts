/** A short account of any value, for error messages. */
export function describe(value: unknown): string {
  if (typeof value === 'string') {
    const text = JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
    return /^\s*</.test(value) ? `an HTML page (${text})` : text;
  }
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'an array';
  if (typeof value !== 'object' || !value) return String(value);
  return `an object with keys [${Object.keys(value).slice(0, 8).join(', ')}]`;
}
