const pixel = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);

export interface TestFile {
  name: string;
  mimeType: string;
  buffer: Buffer;
}

/** A one-pixel PNG, padded to a size. */
export function png(name: string, size = 2000): TestFile {
  return { name, mimeType: 'image/png', buffer: Buffer.concat([pixel], size) };
}
