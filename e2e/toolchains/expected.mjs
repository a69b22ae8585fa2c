// What the checks in app/src and server/src must report.

export const CORE = {
  'classes that refer to each other': ['0141', 474, true, true],
  'modules that import each other': [
    true,
    '<room floor="1"><shelf label="07"><behind floor="2"><count>0</count></behind></shelf><spare label="x"/><count>1</count></room>',
  ],
  'generated classes': ['9007199254740993', 'EUR', true, true, [1, 2, 255]],
  "the schema's rules": [
    ['XmlBindingError', 'INVALID_VALUE', '/order/code[1]'],
    ['XmlBindingError', 'UNEXPECTED_CONTENT', '/order/voucher'],
  ],
  JSON: true,
  editing: `<book isbn='1'><!--a--><pages>2</pages></book>`,
  encodings: [
    'Brontë €',
    'Brontë €',
    'Brontë €',
    ['XmlSyntaxError', 'BAD_ENCODING', '/book/author/name'],
  ],
  streams: 5000,
};

export const WEB = {
  ...CORE,
  'a Response and a Blob': [474, 474],
  HTTP: ['Brontë €', 422, 400],
  SOAP: 'Brontë €',
};

export const SERVER = { ...WEB, files: ['Brontë €', true] };
