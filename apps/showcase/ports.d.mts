type PortVariable = 'PORT' | 'API_PORT' | 'E2E_PORT';

export const host: string;
export function readPort(variable: PortVariable): number;
export function describeListenError(error: unknown, variable: PortVariable): string;
