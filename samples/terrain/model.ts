// A GML 3.2 triangulated surface: substitution groups, position lists and links.
import { XmlAttribute, XmlElement, XmlId, XmlIdRef, XmlRoot, XmlType, xs } from 'xmlbind';

const gml = { namespace: 'http://www.opengis.net/gml/3.2', prefix: 'gml' };
const xlink = { namespace: 'http://www.w3.org/1999/xlink', prefix: 'xlink' };
const positions = xs.list(xs.double, Float64Array);

@XmlRoot('Point', gml)
export class Point {
  @XmlId('id', gml) id!: string;
  @XmlElement('name') name?: string;
  @XmlElement('pos', { type: positions, required: true }) position!: Float64Array;
}

@XmlType(gml)
export class PointProperty {
  @XmlIdRef('href', { type: () => Point, link: true, required: true, ...xlink }) point!: Point;
}

@XmlType(gml)
export class LinearRing {
  @XmlElement('pointProperty', { type: () => [PointProperty] }) points: PointProperty[] = [];
  @XmlElement('posList', { type: positions }) positions?: Float64Array;

  /** x, y and z of each corner, whether they are listed or linked. */
  get coordinates(): number[] {
    return this.positions
      ? [...this.positions]
      : this.points.flatMap(({ point }) => [...point.position]);
  }
}

@XmlType({ ...gml, abstract: true, subtypes: () => [Triangle, Rectangle] })
export abstract class SurfacePatch {
  @XmlElement('LinearRing', { type: () => LinearRing, wrapper: 'exterior', required: true })
  ring!: LinearRing;
}

@XmlRoot('Triangle', gml)
export class Triangle extends SurfacePatch {}

@XmlRoot('Rectangle', gml)
export class Rectangle extends SurfacePatch {}

@XmlType({ ...gml, subtypes: () => [TriangulatedSurface] })
export class Surface {
  @XmlId('id', gml) id!: string;
  @XmlAttribute() srsName?: string;
  @XmlElement('AbstractSurfacePatch', {
    type: () => [SurfacePatch],
    wrapper: 'patches',
    substitutes: true,
  })
  patches: SurfacePatch[] = [];
}

@XmlRoot('TriangulatedSurface', gml)
export class TriangulatedSurface extends Surface {}

@XmlRoot('Terrain', { namespace: 'urn:example:terrain' })
export class Terrain {
  @XmlElement('Surface', { ...gml, type: () => [Surface], substitutes: true }) surfaces: Surface[] =
    [];
  @XmlElement('Point', { ...gml, type: () => [Point] }) points: Point[] = [];
}
