// Lets Jest load the ES modules of the build for bundlers.
import { transformSync } from 'esbuild';

export default {
  process: (source, sourcefile) => ({
    code: transformSync(source, { format: 'cjs', sourcefile }).code,
  }),
};
