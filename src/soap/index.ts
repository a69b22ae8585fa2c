export {
  soapClient,
  type SoapCallOptions,
  type SoapClient,
  type SoapClientOptions,
} from './client.js';
export { soapEncoding } from './encoding/encoding.js';
export type { SoapEncodedType, SoapEncodedTypes } from './encoding/types.js';
export {
  SoapFault,
  type SoapEnvelope,
  type SoapFaultCode,
  type SoapHeader,
  type SoapVersion,
} from './envelope.js';
export { SoapHttpError } from './http-error.js';
export type { SoapOutputOptions } from './output.js';
export type { SoapExchange, SoapPlugin, SoapText } from './plugin.js';
export type { SoapPluginOptions } from './plugins.js';
export { unmarshalEnvelope, type UnmarshalEnvelopeOptions } from './read.js';
export {
  soapHandler,
  type SoapCall,
  type SoapImplementation,
  type SoapServerOptions,
} from './server.js';
export type { SoapOperation, SoapService } from './service.js';
export type { SoapEncoding, SoapMessageForm } from './styles/form.js';
export { soapMessage } from './styles/message.js';
export type { SoapPart } from './transport.js';
export { marshalEnvelope, type MarshalEnvelopeOptions } from './write.js';
export type { SoapWsdl, SoapWsdlOptions } from './wsdl.js';
export {
  marshalXop,
  unmarshalXop,
  type Attachment,
  type AttachmentPolicy,
  type XopMessage,
} from './xop.js';
export { wsAddressingClient, type WsAddressingClientOptions } from './ws/addressing-client.js';
export { wsAddressingServer, type WsAddressingServerOptions } from './ws/addressing-server.js';
export { memoryNonceStore, type NonceStore } from './ws/nonces.js';
export { wsSecurityClient, type WsSecurityClientOptions } from './ws/security-client.js';
export { wsSecurityServer, type WsSecurityServerOptions } from './ws/security-server.js';
export type { WsSecurityTimeOptions } from './ws/security.js';
