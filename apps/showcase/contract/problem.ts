/** The body of every error answer. */
export interface Problem {
  /** Fit to be shown to the user. */
  message: string;
  /** With status 422: what is wrong with each field. */
  errors?: Record<string, string>;
}
