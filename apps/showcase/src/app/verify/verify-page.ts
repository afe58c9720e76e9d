import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { FormsModule } from '@angular/forms';
import { filter, scan } from 'rxjs';
import { codePattern } from '../../../contract/challenge';
import { describeError } from '../describe-error';
import { Inspector } from '../inspector/inspector';
import { VerifyStore } from './verify-store';

@Component({
  selector: 'app-verify-page',
  imports: [FormsModule, Inspector],
  templateUrl: './verify-page.html',
  styleUrl: './verify-page.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class VerifyPage {
  protected readonly store = inject(VerifyStore);
  protected readonly code = signal('');
  protected readonly isMalformed = signal(false);
  protected readonly status = computed(() => this.store.status(this.store.id));

  protected readonly clicks = signal(0);
  protected readonly sent = toSignal(
    this.store.events$.pipe(
      filter((event) => event.type === 'started' && event.operation === 'verify'),
      scan((count) => count + 1, 0),
    ),
    { initialValue: 0 },
  );

  protected readonly problem = computed(() => {
    const challenge = this.store.challenge();
    const { isLoading, hasError, error, failedOperation } = this.status();
    if (isLoading || (challenge?.isVerified && failedOperation !== 'issue')) return undefined;
    if (this.isMalformed()) return 'Enter the six digits of the code.';
    if (hasError) return describeError(error);
    if (!challenge?.wrongCode) return undefined;
    const { wrongCode, triesLeft } = challenge;
    return triesLeft
      ? `${wrongCode} is not the code. ${triesLeft} ${triesLeft === 1 ? 'try' : 'tries'} left.`
      : 'No tries are left. Ask for a new code.';
  });

  protected submit(field: HTMLElement): void {
    const code = this.code().replace(/\s/g, '');
    this.clicks.update((count) => count + 1);
    this.isMalformed.set(!codePattern.test(code));
    if (this.isMalformed()) {
      field.focus();
      return;
    }
    this.store.dismiss(this.store.id);
    void this.store.verify({ id: this.store.id, code });
  }

  protected startOver(): void {
    this.code.set('');
    this.isMalformed.set(false);
    this.store.dismiss(this.store.id);
    void this.store.issue({ id: this.store.id });
  }
}
