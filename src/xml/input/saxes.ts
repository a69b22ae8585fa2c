import { SaxesParser } from 'saxes';

/**
 * The parts of saxes that its typings keep private. Its public events cannot bound a token, expand
 * an entity into markup or skip the attribute table it builds for each tag, so we subclass it,
 * and package.json pins its exact version.
 */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- only its type is used
declare class Internals {
  constructor(options: { fragment?: boolean });
  line: number;
  column: number;
  get position(): number;
  protected state: number;
  protected chunk: string;
  protected i: number;
  protected prevI: number;
  protected text: string;
  protected name: string;
  protected entity: string;
  protected piTarget: string;
  protected entityReturnState: number | undefined;
  protected xmlDeclPossible: boolean;
  protected xmlDeclExpects: string[];
  protected xmlDecl: object;
  protected doctype: boolean;
  protected sawRoot: boolean;
  protected q: number | null;
  protected forbiddenState: number;
  protected getCode: () => number;
  protected nameStartCheck: (code: number) => boolean;
  protected nameCheck: (code: number) => boolean;
  protected isChar: (code: number) => boolean;
  protected textHandler: (text: string) => void;
  write(chunk: string | null): void;
  protected fail(message: string): void;
  protected end(): void;
  protected setXMLVersion(version: string): void;
  protected getCodeNorm(): number;
  protected captureNameChars(): number;
  protected handleTextInRoot(): void;
  protected openTag(): void;
  protected openSelfClosingTag(): void;
  protected closeTag(): void;
  protected sBegin(): void;
  protected sBeginWhitespace(): void;
  protected sText(): void;
  protected sEntity(): void;
  protected sCData(): void;
  protected sAttrib(): void;
  protected sAttribValueQuoted(): void;
  protected sOpenWaka(): void;
  protected sOpenTag(): void;
  protected sComment(): void;
  protected sCommentEnded(): void;
  protected sPIRest(): void;
  protected sDTDCommentEnded(): void;
  protected sDTDPIEnding(): void;
}

export const Saxes = SaxesParser as unknown as typeof Internals;

// saxes' numbers for its states.
export const BEGIN_WHITESPACE = 1;
export const DTD = 4;
export const DTD_COMMENT = 8;
export const DTD_PI = 11;
export const DTD_PI_ENDING = 12;
export const TEXT = 13;
export const ENTITY = 14;
export const OPEN_WAKA = 15;
export const CDATA = 20;
export const PI_ENDING = 26;
export const OPEN_TAG = 34;
export const OPEN_TAG_SLASH = 35;
export const ATTRIBUTE = 36;
export const ATTRIBUTE_VALUE = 40;
export const AFTER_ATTRIBUTE = 41;
export const END_OF_CHUNK = -1;
