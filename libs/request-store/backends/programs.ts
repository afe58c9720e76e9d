import { join } from 'node:path';
import type { Program } from './start-server';

const source = (file: string): string => join(import.meta.dirname, 'servers', file);
const apt = (packages: string): string =>
  `sudo apt-get install --no-install-recommends ${packages}`;

export const djangoProgram: Program = {
  // Debian's packages are for Debian's Python, which need not be the first on PATH.
  command: () => ['/usr/bin/python3', source('django_rest.py')],
  install: apt('python3-djangorestframework'),
};

export const laravelProgram: Program = {
  command: (port) => ['/usr/bin/php', '-S', `127.0.0.1:${port}`, source('laravel.php')],
  install: apt('php-cli php-laravel-framework php-sqlite3'),
};

export const railsProgram: Program = {
  command: () => ['/usr/bin/ruby', source('rails.rb')],
  install: apt(
    'ruby-railties ruby-activerecord ruby-api-pagination ruby-kaminari ruby-sqlite3 ruby-webrick',
  ),
};

export function nodeProgram(file: string): Program {
  return {
    command: () => [process.execPath, source(file)],
    install: file.startsWith('npm/') ? `npm ci --prefix ${source('npm')}` : 'npm ci',
  };
}
