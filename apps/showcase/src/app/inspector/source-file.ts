import { httpResource } from '@angular/common/http';
import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';

/** Splitting by this puts each comment and string at an odd index. */
const commentOrString = /(\/\/.*|\/\*[^]*?\*\/|'[^'\n]*'|`[^`]*`)/;

const leadingImports = /^(import [^;]*;\s*)+/;

@Component({
  selector: 'app-source-file',
  template: `
    <p class="muted">{{ path() }}</p>
    @if (file.error()) {
      <p class="error">Could not load this file.</p>
    } @else {
      <div class="code" role="group" tabindex="0" [attr.aria-label]="path()">
        @for (piece of pieces(); track $index) {
          <span
            [class]="$even ? '' : piece[0] === '/' ? 'muted' : 'string'"
            [textContent]="piece"
          ></span>
        }
      </div>
    }
  `,
  styles: `
    :host {
      font:
        0.75rem/1.6 ui-monospace,
        monospace;
    }

    .code {
      max-height: 28rem;
      margin-top: 0.25rem;
      padding: 0.75rem;
      overflow: auto;
      border-radius: var(--radius);
      background: var(--surface-muted);
      white-space: pre;
    }

    .string {
      color: var(--success);
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class SourceFile {
  readonly path = input.required<string>();

  protected readonly file = httpResource.text(() => `source/${this.path()}`, { defaultValue: '' });
  protected readonly pieces = computed(() =>
    this.file.value().replace(leadingImports, '').split(commentOrString),
  );
}
