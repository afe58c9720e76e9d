import { expect, it } from 'vitest';
import { checkSamples } from './check-samples';

const page = (attributes: string) => `\`\`\`ts
import { type FieldConverter, RowField } from 'request-store/forms';
@Component({ imports: [RowField], template: '<input ${attributes} [store]="store" />' })
export class Page {
  store = inject(TodoStore);
  count: FieldConverter<number | undefined> = { format: String, parse: Number };
}
\`\`\`\n`;

it("checks rowField's inputs against the store in a strict template", { timeout: 180_000 }, () => {
  const errors = checkSamples({
    'right.md': page('rowField="views" [row]="store.rows()[0]" [converter]="count"'),
    'right-id.md': page('rowField="title" [row]="1" operation="update"'),
    'converter.md': page('rowField="title" [row]="1" [converter]="count"'),
    'field.md': page('rowField="titel" [row]="1"'),
    'operation.md': page('rowField="title" [row]="1" operation="delete"'),
    'row.md': page('rowField="title" [row]="store.entity(1)"'),
  });
  expect(errors.sort()).toEqual([
    expect.stringMatching(/^converter.md:3: /),
    expect.stringMatching(/^field.md:3: Type '"titel"' is not assignable/),
    expect.stringMatching(/^operation.md:3: Type '"delete"' is not assignable/),
    expect.stringMatching(/^row.md:3: /),
  ]);
});
