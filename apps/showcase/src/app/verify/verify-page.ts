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

  /** No code has arrived, or the one that did has no tries left. */
  protected readonly needsNewCode = computed(() => {
    const challenge = this.store.challenge();
    return !this.status().isLoading && !challenge?.isVerified && !challenge?.triesLeft;
  });

  protected readonly problem = computed(() => {
    const challenge = this.store.challenge();
    const failure = this.store.failure();
    if (this.status().isLoading) return undefined;
    if (!challenge) {
      return `${failure ? describeError(failure.error) : ''} You have no code. Ask for a new one.`;
    }
    if (this.isMalformed() && !challenge.isVerified) return 'Enter the six digits of the code.';
    if (failure) return describeError(failure.error);
    if (!challenge.wrongCode) return undefined;
    const { wrongCode, triesLeft } = challenge;
    return triesLeft
      ? `${wrongCode} is not the code. ${triesLeft} ${triesLeft === 1 ? 'try' : 'tries'} left.`
      : 'No tries are left. Ask for a new code.';
  });

  protected submit(field: HTMLElement, newCodeButton: HTMLElement): void {
    this.clicks.update((count) => count + 1);
    if (this.needsNewCode()) {
      newCodeButton.focus();
      return;
    }
    const code = this.code().replace(/\s/g, '');
    this.isMalformed.set(!codePattern.test(code));
    if (this.isMalformed()) field.focus();
    else void this.store.check(code);
  }

  protected startOver(): void {
    this.code.set('');
    this.isMalformed.set(false);
    this.store.sendCode();
  }
}
