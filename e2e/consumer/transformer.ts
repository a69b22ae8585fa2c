// Bundled, the program and the package must find the same metadata of class-transformer.
import { Type } from 'class-transformer';
import { unmarshal, XmlElement, XmlRoot } from 'xmlbind';

@XmlRoot('r')
class Root {
  @XmlElement('n') @Type(() => Number) numbers: number[] = [];
}

console.log(JSON.stringify(unmarshal(Root, '<r><n>1</n></r>').numbers));
