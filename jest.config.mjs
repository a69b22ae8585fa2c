/** Tests import the package by name, and get its source. */
function project(displayName, testMatch, dialect) {
  const tsconfig = {
    target: 'es2022',
    module: 'commonjs',
    isolatedModules: true,
    esModuleInterop: true,
    strict: true,
    ...dialect,
  };
  return {
    displayName,
    testMatch,
    roots: ['<rootDir>/src', '<rootDir>/test'],
    transform: {
      '\\.m?ts$': ['ts-jest', { tsconfig, diagnostics: false }],
      '/character-entities/index\\.js$': '<rootDir>/test/package/to-commonjs.mjs',
    },
    transformIgnorePatterns: ['/node_modules/(?!character-entities/)'],
    moduleNameMapper: {
      '^xmlbind$': '<rootDir>/src/index.ts',
      '^xmlbind/(express|fastify|nest)$': '<rootDir>/src/http/$1.ts',
      '^xmlbind/(\\w+)$': '<rootDir>/src/$1/index.ts',
      '^(\\.{1,2}/.*)\\.js$': '$1',
    },
  };
}

const legacy = { experimentalDecorators: true, emitDecoratorMetadata: true };

export default {
  testTimeout: 120_000,
  projects: [
    project('standard', ['**/test/**/*.test.ts', '!**/*.legacy.test.ts'], {}),
    // The binding tests run in both decorator dialects.
    project('legacy', ['**/test/binding/**/*.test.ts', '**/*.legacy.test.ts'], legacy),
  ],
};
