import { host, readPort } from './ports.mjs';

export default { '/api/**': { target: `http://${host}:${readPort('API_PORT')}` } };
