import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { ZodType } from 'zod';

/** A JSON file that outlives the server. It holds either the last write or the one before it. */
export class DataFile<T> {
  constructor(
    private readonly path: string,
    private readonly schema: ZodType<T>,
  ) {}

  /** Gives `undefined` if nothing has been written yet. Throws if the file cannot be used. */
  read(): T | undefined {
    try {
      const result = this.schema.safeParse(JSON.parse(decode(readFileSync(this.path))));
      if (result.success) return result.data;
      const [{ path, message }] = result.error.issues;
      throw new Error(path.length ? `${path.join('.')}: ${message}` : message);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === 'ENOENT') return undefined;
      throw new Error(
        `Cannot read ${this.path} (${message}). It was left as it is. ` +
          'Repair it, delete it to start afresh, or set SHOWCASE_DATA to another folder.',
        { cause: error },
      );
    }
  }

  /** Synchronous, so that no request is answered from data that the disk does not have yet. */
  write(data: T): void {
    const unfinished = `${this.path}.${process.pid}.tmp`;
    mkdirSync(dirname(this.path), { recursive: true });
    try {
      writeFileSync(unfinished, `${JSON.stringify(data, null, 2)}\n`, { flush: true });
      renameSync(unfinished, this.path);
    } finally {
      rmSync(unfinished, { force: true });
    }
  }
}

/** An editor on Windows may have saved the file with a byte order mark, or as UTF-16. */
function decode(bytes: Buffer): string {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}
