export const host = '127.0.0.1';

const defaults = { PORT: 4200, API_PORT: 4300, E2E_PORT: 4400 };

/** The port in the named environment variable, or its default. */
export function readPort(variable) {
  const text = process.env[variable];
  if (!text) return defaults[variable];
  const port = Number(text);
  if (Number.isInteger(port) && port >= 1 && port <= 65535) return port;
  throw new Error(`${variable} must be a port number from 1 to 65535, but is "${text}".`);
}

export function describeListenError(error, variable) {
  if (error.code !== 'EADDRINUSE') return error.message;
  return (
    `Port ${error.port} is already in use. ` +
    `Stop the program that uses it, or set ${variable} to a free port.`
  );
}
