// The package is an ES module, which our CommonJS sources may not import as it is typed. The build for
// Node.js takes it in.
declare module 'character-entities' {
  export const characterEntities: Record<string, string>;
}
