type ParamValue = string | number | boolean | Date | null | undefined;

/** URL parameters. `null` and `undefined` are left out, arrays repeated and dates sent as ISO. */
export type RestParams = Readonly<Record<string, ParamValue | readonly ParamValue[]>>;
