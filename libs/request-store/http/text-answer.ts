import { HttpErrorResponse, HttpResponse } from '@angular/common/http';
import { countOf } from './json';

const MARKUP_OR_JSON = /^\s*[<{["]|<\/?[a-z]+[\s/>]/i;
const COMPLAINT =
  /\b(error|exception|fail\w*|denied|invalid|unauthori[sz]ed|forbidden|cannot|not)\b/i;
/** How V8, JavaScriptCore and SpiderMonkey refuse a text that does not even start like JSON. */
const STARTS_WITH_WORD = /token '\p{L}', "\p{L}|unexpected identifier|line 1 column 1 /iu;
const LONGEST_TEXT = 200;
/** No HTML page is this short, and Express labels even `OK` as HTML. */
const LONGEST_WORD = 12;

/**
 * HttpClient reports a success that is not JSON as an error. This gives the response back if it is
 * an acknowledgement, with its text, or `null` if that was lost. Asking for text in the first place
 * would hand the app's interceptors every body unparsed.
 */
export function textAnswer(
  error: unknown,
  method: string,
): HttpResponse<string | null> | undefined {
  if (!(error instanceof HttpErrorResponse) || error.status < 200 || error.status > 299) return;
  const { status, statusText, headers, url } = error;
  const text = textOf(error.error);
  const isAcknowledgement =
    text === undefined
      ? looksLikeWords(error)
      : text.length <= LONGEST_TEXT && !MARKUP_OR_JSON.test(text) && !COMPLAINT.test(text);
  if (!isAcknowledgement && status !== 202) return;
  const words = text?.trim() ?? null;
  // The store takes a create's text for the new id, which "Created" is not.
  const isNoId = method === 'POST' && status !== 202 && !/^[\w-]*\d[\w-]*$/.test(words ?? '');
  const body = isNoId ? null : words;
  return new HttpResponse({ body, status, statusText, headers, url: url ?? undefined });
}

/** The fetch backend keeps only the parser's error, in which V8 quotes a short text whole. */
function textOf(failure: { text?: unknown; message?: unknown } | null): string | undefined {
  if (typeof failure?.text === 'string') return failure.text;
  return /^Unexpected token '.', "(.*)" is not valid JSON$/s.exec(String(failure?.message))?.[1];
}

function looksLikeWords({ headers, error }: HttpErrorResponse): boolean {
  const type = headers.get('Content-Type') ?? '';
  const length = countOf(headers.get('Content-Length'));
  if (/json/i.test(type) || !STARTS_WITH_WORD.test(String(error?.message))) return false;
  return /^text\/plain/i.test(type)
    ? (length ?? 0) <= LONGEST_TEXT
    : (length ?? Infinity) <= LONGEST_WORD;
}
