// The one module that imports fontoxpath, so that it is loaded only where this is.
export {
  createTypedValueFactory,
  evaluateXPathToBoolean,
  parseScript,
  registerCustomXPathFunction,
} from 'fontoxpath';
