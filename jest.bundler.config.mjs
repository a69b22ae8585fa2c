// The tests of jest.config.mjs, run against dist/esm, where internal property names are shortened.
import { readdirSync, readFileSync } from 'node:fs';
import sources from './jest.config.mjs';

/** The tests that import a module of the source, and so know its internal names. */
const lookingInside = readdirSync('test', { recursive: true })
  .filter((file) => file.endsWith('.test.ts'))
  .filter((file) => readFileSync(`test/${file}`, 'utf8').includes("from '../../src/"));

const built = (project) => ({
  ...project,
  // The tests in these folders run the build for Node.js.
  testPathIgnorePatterns: ['/test/(package|cli|docs|samples)/', ...lookingInside],
  transform: {
    ...project.transform,
    '/(dist|class-transformer)/esm.*\\.js$': '<rootDir>/test/package/to-commonjs.mjs',
  },
  transformIgnorePatterns: ['/node_modules/(?!class-transformer/esm|character-entities/)'],
  moduleNameMapper: Object.fromEntries(
    Object.entries(project.moduleNameMapper).map(([name, file]) => [
      name,
      file.replace(/src(.*)\.ts$/, 'dist/esm$1.js'),
    ]),
  ),
});

export default { ...sources, projects: sources.projects.map(built) };
