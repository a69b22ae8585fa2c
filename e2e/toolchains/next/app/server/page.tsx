import { report } from '../../src/checks.js';
import { WEB } from '../../src/web.js';

export default async function Page() {
  return <output>{await report(WEB)}</output>;
}
