export const codePattern = /^\d{6}$/;

export const maxTries = 3;

/** A one-time code, and what has become of it. */
export interface Challenge {
  id: string;
  /** The showcase sends no text messages, so the code comes in the answer. A real one must not. */
  demoCode: string;
  triesLeft: number;
  isVerified: boolean;
  /** The last code that was tried, if it was wrong. */
  wrongCode: string | null;
}
