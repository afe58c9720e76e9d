export const imageTypes = ['image/png', 'image/jpeg', 'image/webp'] as const;

export type ImageType = (typeof imageTypes)[number];

export const maxImageBytes = 10_000_000;

export interface Upload {
  /** Chosen by the client, so that sending a file again makes no second upload. */
  id: string;
  /** 0 until the server has accepted the whole image. */
  receivedBytes: number;
}

/** Why a file cannot be uploaded, if it cannot. The page and the server both ask. */
export function refuseImage(type: string, size: number): string | undefined {
  if (!imageTypes.some((known) => known === type)) return 'Choose a PNG, JPEG or WebP image.';
  if (size === 0) return 'This file is empty. Choose another image.';
  if (size > maxImageBytes) return `Choose an image of at most ${maxImageBytes / 1e6} MB.`;
  return undefined;
}
