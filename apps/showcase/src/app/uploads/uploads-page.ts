import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { imageTypes, maxImageBytes } from '../../../contract/upload';
import { Inspector } from '../inspector/inspector';
import { UploadRow } from './upload-row';
import { parallelUploads, UploadStore } from './upload-store';

@Component({
  selector: 'app-uploads-page',
  imports: [Inspector, UploadRow],
  templateUrl: './uploads-page.html',
  styleUrl: './uploads-page.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class UploadsPage {
  protected readonly store = inject(UploadStore);
  protected readonly accept = imageTypes.join(',');
  protected readonly maxMegabytes = maxImageBytes / 1e6;
  protected readonly parallelUploads = parallelUploads;

  protected choose(field: HTMLInputElement): void {
    this.store.add(Array.from(field.files ?? []));
    // Otherwise choosing the same file again would fire no change.
    field.value = '';
  }

  protected drop(event: DragEvent): void {
    event.preventDefault();
    this.store.add(Array.from(event.dataTransfer?.files ?? []));
  }
}
