export interface Sample {
  readonly language: 'ts' | 'html';
  readonly code: string;
  /** The line of the opening fence, from 1. */
  readonly line: number;
  /** The path in a first-line comment, which makes the sample a complete file. */
  readonly file: string | undefined;
  /** The name in a `<!-- sample-in: name -->` comment before the fence. */
  readonly frame: string | undefined;
}

const FENCE = /^[ \t>]*(`{3,}|~{3,})(.*)\n([\s\S]*?)^[ \t>]*\1[ \t]*$/gm;
const NOT_CODE = ['sh', 'json', 'mermaid'];
const ESCAPES =
  /@ts-(ignore|nocheck|expect-error)|\$any\(|[:<] ?any\b|\bas (any|never)\b|_SCHEMA\b|\bjit:|ngNonBindable/;

/** The samples of a Markdown page. Throws on one that would get past the compiler unchecked. */
export function readSamples(page: string, markdown: string): Sample[] {
  const text = markdown.replaceAll('\r\n', '\n');
  return [...text.matchAll(FENCE)].flatMap(({ 2: language, 3: code, index }): Sample[] => {
    const before = text.slice(0, index);
    const line = before.split('\n').length;
    if (NOT_CODE.includes(language)) return [];
    if (language !== 'ts' && language !== 'html') {
      throw new Error(
        `${page}:${line}: mark this block as one of ts, html, ${NOT_CODE.join(', ')}.`,
      );
    }
    const escape = ESCAPES.exec(code);
    if (escape) throw new Error(`${page}:${line}: "${escape[0]}" turns checks off. Remove it.`);

    const file = /^(?:\/\/|<!--) (src\/[\w/-]+(?:\.\w+)+)(?: -->)?\n/.exec(code)?.[1];
    if (file && !file.endsWith(`.${language}`)) {
      throw new Error(`${page}:${line}: ${file} must end in .${language}.`);
    }
    return [
      { language, code, line, file, frame: /<!-- sample-in: (\S+) -->\s*$/.exec(before)?.[1] },
    ];
  });
}
