import {
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  inject,
  input,
  output,
  signal,
} from '@angular/core';
import { describeError } from '../describe-error';
import { type ChosenFile, UploadStore } from './upload-store';

@Component({
  selector: 'app-upload-row',
  templateUrl: './upload-row.html',
  styleUrl: './upload-row.css',
  host: { role: 'listitem' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class UploadRow {
  readonly chosen = input.required<ChosenFile>();
  /** The row is about to go, and the focus needs another place. */
  readonly removed = output();

  protected readonly store = inject(UploadStore);
  protected readonly preview = signal<string | undefined>(undefined);
  protected readonly status = computed(() => this.store.status(this.chosen().id, 'upload'));
  protected readonly isDone = computed(() => this.store.isUploaded(this.chosen().id));

  protected readonly percent = computed(() => {
    const { progress } = this.status();
    if (this.isDone() || progress?.direction === 'download') return 100;
    return progress ? Math.floor((100 * progress.loaded) / this.chosen().file.size) : 0;
  });

  protected readonly problem = computed(() => {
    const { hasError, error } = this.status();
    return this.chosen().refusal ?? (hasError && !this.isDone() ? describeError(error) : undefined);
  });

  protected readonly summary = computed(() => {
    if (this.isDone()) return 'Uploaded';
    if (this.status().phase === 'running') return this.percent() < 100 ? 'Uploading' : 'Finishing';
    if (this.status().isLoading) return 'Waiting';
    const row = this.store.status(this.chosen().id);
    if (row.isLoading) return 'Cancelling';
    return row.isStale ? 'Cancelled, but it may have arrived' : 'Cancelled';
  });

  protected readonly size = computed(() => {
    const { size } = this.chosen().file;
    return size < 1e6 ? `${Math.ceil(size / 1e3)} kB` : `${(size / 1e6).toFixed(1)} MB`;
  });

  constructor() {
    effect((onCleanup) => {
      if (this.chosen().refusal) return;
      const url = URL.createObjectURL(this.chosen().file);
      this.preview.set(url);
      onCleanup(() => URL.revokeObjectURL(url));
    });
  }

  protected remove(): void {
    this.removed.emit();
    this.store.remove([this.chosen()]);
  }

  protected toggle(): void {
    if (!this.isDone()) this.store.toggle(this.chosen());
  }
}
