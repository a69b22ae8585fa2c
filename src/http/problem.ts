import {
  isProgramFault,
  printable,
  XmlError,
  XmlLimitError,
  type XmlBindingError,
  type XmlErrorCode,
  type XmlPosition,
} from '../xml/errors.js';
import { partsOf } from '../xml/reason-parts.js';

export const PROBLEM_TYPE = 'application/problem+json';

/** An RFC 9457 problem that says what is wrong with a body, and where. */
export interface XmlProblem extends XmlPosition {
  readonly type: 'about:blank';
  readonly title: string;
  readonly status: 400 | 413 | 415 | 422;
  readonly detail: string;
  readonly code: XmlErrorCode;
  /** With `collectErrors`, the first hundred faults. */
  readonly errors?: readonly (XmlPosition & {
    readonly code: XmlErrorCode;
    readonly detail: string;
  })[];
}

const TITLES = {
  400: 'Bad Request',
  413: 'Content Too Large',
  415: 'Unsupported Media Type',
  422: 'Unprocessable Content',
};

function statusOf(error: XmlError): XmlProblem['status'] | undefined {
  if (isProgramFault(error) || error.code === 'HTTP_STATUS') return undefined;
  if (error instanceof XmlLimitError) return 413;
  if (error.code === 'UNSUPPORTED_MEDIA_TYPE' || error.code === 'UNKNOWN_ENCODING') return 415;
  return error.name === 'XmlBindingError' ? 422 : 400;
}

function factsOf(error: XmlError): NonNullable<XmlProblem['errors']>[number] {
  const { reason, code, line, column, path } = error;
  const { problem, advice, repair } = partsOf(error);
  // The advice to pass an option is for the programmer. A sender can only mend the label.
  const detail =
    advice && code.endsWith('_ENCODING')
      ? `${problem}. Send UTF-8, or the right charset`
      : repair
        ? problem
        : reason;
  return { detail, code, line, column, path: path && printable(path) };
}

/** The problem for an error from reading a body, or `undefined` if the fault is not the sender's. */
export function problemOf(error: unknown): XmlProblem | undefined {
  const status = error instanceof XmlError ? statusOf(error) : undefined;
  if (status === undefined) return undefined;
  const errors = (error as XmlBindingError).errors?.slice(0, 100).map(factsOf);
  return {
    type: 'about:blank',
    title: TITLES[status],
    status,
    ...factsOf(error as XmlError),
    ...(errors && { errors }),
  };
}

/** The response for an error from reading a body. An error that is not the sender's fault is thrown again. */
export function problemResponse(error: unknown): Response {
  const problem = problemOf(error);
  if (!problem) throw error;
  return new Response(JSON.stringify(problem), {
    status: problem.status,
    headers: { 'content-type': PROBLEM_TYPE },
  });
}
