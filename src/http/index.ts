export {
  readBody,
  xmlHandler,
  xmlResponse,
  type FetchHandler,
  type RouteOptions,
  type XmlResponseOptions,
} from './fetch.js';
export type { ReadBodyOptions } from './message.js';
export { problemOf, problemResponse, type XmlProblem } from './problem.js';
export type { WriteBodyOptions } from './reply.js';
