import { describe, expect, it } from 'vitest';
import { checkSamples } from './check-samples';

const block = (language: string, code: string) => `\`\`\`${language}\n${code}\n\`\`\`\n`;

describe('the check of samples', () => {
  it('reports each wrong sample by page and line, and no right one', { timeout: 180_000 }, () => {
    const errors = checkSamples({
      'right.md': block('ts', 'store.reload();') + block('html', '{{ store.total() }}'),
      'type.md': `# Title\n\n${block('ts', "\nstore.update({ id: 1, changes: { done: 'yes' } });")}`,
      'template.md': block('html', '{{ store.rowz() }}'),
      'inline.md': block('ts', "@Component({ template: '{{ nope }}' })\nexport class Page {}"),
      'file.md': block('ts', '// src/app/count.ts\nsignal(0);'),
    });
    expect(errors.sort()).toEqual([
      expect.stringMatching(/^file.md:3: Cannot find name 'signal'/),
      expect.stringMatching(/^inline.md:2: Property 'nope'/),
      expect.stringMatching(/^template.md:2: Property 'rowz'/),
      expect.stringMatching(/^type.md:5: /),
    ]);
  });

  it.each([
    [block('js', 'x'), 'mark this block'],
    [block('', 'x'), 'mark this block'],
    [block('ts skip', 'x'), 'mark this block'],
    [block('ts', '// @ts-nocheck'), 'turns checks off'],
    [block('html', '{{ $any(store).x }}'), 'turns checks off'],
    [block('html', '<!-- src/app/unused.html -->\n{{ x }}'), 'no component'],
    [`<!-- sample-in: nothing -->\n${block('ts', 'x')}`, 'sample-in must be'],
  ])('lets no sample opt out: %j', (markdown, message) => {
    expect(() => checkSamples({ 'page.md': markdown })).toThrow(message);
  });
});
