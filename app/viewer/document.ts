import { createHash } from 'node:crypto';
import { packageText } from '../../scenarios/files/package.js';
import { dataScript } from '../data-script.js';
import type { Embedded } from './wire.js';

const built = (name: string): string => packageText(`dist/app/viewer/bundle/${name}`);

/** The viewer as one file. With a run inside it may make no request, and without one only to its server. */
export function pageText(embedded?: Embedded): string {
  const script = built('main.js');
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`,
    "style-src 'unsafe-inline'",
    'img-src data:',
    `connect-src ${embedded ? "'none'" : "'self'"}`,
  ];
  const slots: Record<string, string> = {
    head: `<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}"><style>${built('page.css')}</style>`,
    scripts: `${embedded ? dataScript('run', embedded) : ''}<script>${script}</script>`,
  };
  return built('page.html').replace(/<!-- (head|scripts) -->/g, (_, slot: string) => slots[slot]);
}
