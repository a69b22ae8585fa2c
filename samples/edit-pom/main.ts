// Changes the version of a Maven project and adds a dependency. Every other line stays as it was.
import { join } from 'node:path';
import { XmlElement, XmlRoot } from 'xmlbind';
import { marshalFile, unmarshalFile } from 'xmlbind/node';
import { forEachInput, outputFor } from '../support.js';

class Dependency {
  @XmlElement() groupId?: string;
  @XmlElement() artifactId?: string;
  @XmlElement() version?: string;
}

@XmlRoot('project', { namespace: 'http://maven.apache.org/POM/4.0.0' })
class Project {
  @XmlElement() artifactId?: string;
  @XmlElement() version?: string;
  @XmlElement('dependency', { type: () => [Dependency], wrapper: 'dependencies' })
  dependencies: Dependency[] = [];
}

void forEachInput(join(__dirname, 'pom.xml'), async (path) => {
  // Many POMs have no namespace.
  const project = await unmarshalFile(Project, path, { preserve: true, ignoreNamespaces: true });
  const before = project.version;
  project.version = '2.0.0';
  project.dependencies.push({ groupId: 'org.example', artifactId: 'metrics', version: '3.1' });

  const output = outputFor(path);
  await marshalFile(project, output);
  console.log(`${project.artifactId}: ${before} → ${project.version}. Wrote ${output}`);
});
