// The package has typings, but its `exports` map does not lead to them.
declare module 'xspattern' {
  export function compile(pattern: string): (text: string) => boolean;
}
