export { htmlEntities } from './html.js';
export { parseDtd, type DtdOptions } from './parse-dtd.js';
