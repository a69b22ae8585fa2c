// The part of fontoxpath that is used. Its own declarations take and give `any`.
declare module 'fontoxpath' {
  export function parseScript(
    script: string,
    options: { annotateAst: boolean },
    nodesFactory: object,
    documentWriter: object,
  ): unknown;

  export function evaluateXPathToBoolean(
    expression: string,
    contextItem: object | null,
    domFacade: object,
    variables: Record<string, unknown>,
    options: { namespaceResolver: (prefix: string) => string | null },
  ): boolean;

  export function registerCustomXPathFunction(
    name: { namespaceURI: string; localName: string },
    parameters: string[],
    result: string,
    callback: (context: { domFacade: object }, ...args: never[]) => unknown,
  ): void;

  export function createTypedValueFactory(
    type: string,
  ): (value: unknown, domFacade: object) => unknown;
}
