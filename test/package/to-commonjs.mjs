// Lets Jest load the ES modules of the build for bundlers.
import { transformSync } from 'esbuild';

export default {
  process: (source, sourcefile) => ({
    // Jest has no `import()`.
    code: transformSync(source, {
      format: 'cjs',
      sourcefile,
      supported: { 'dynamic-import': false },
    }).code,
  }),
};
