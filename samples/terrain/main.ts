// Prints the area and the heights of each surface in a terrain.
import { join } from 'node:path';
import { unmarshalFile } from 'xmlbind/node';
import { forEachInput } from '../support.js';
import { Terrain } from './model.js';

/** The area of a flat, closed ring in space: half the length of the sum of its edges' cross products. */
function areaOf(ring: number[]): number {
  const sum = [0, 0, 0];
  for (let i = 0; i + 3 < ring.length; i += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const [u, v] = [i + ((axis + 1) % 3), i + ((axis + 2) % 3)];
      sum[axis] += ring[u] * ring[v + 3] - ring[v] * ring[u + 3];
    }
  }
  return Math.hypot(...sum) / 2;
}

void forEachInput(join(__dirname, 'terrain.xml'), async (path) => {
  for (const { id, patches } of (await unmarshalFile(Terrain, path)).surfaces) {
    const rings = patches.map(({ ring }) => ring.coordinates);
    const area = rings.reduce((sum, ring) => sum + areaOf(ring), 0);
    const heights = rings
      .flatMap((ring) => ring.filter((_, i) => i % 3 === 2))
      .sort((a, b) => a - b);
    const kinds = [...new Set(patches.map((patch) => patch.constructor.name))].join(', ');
    console.log(
      `${id}: ${patches.length} × ${kinds}, ${area.toFixed(1)} m², ${heights[0]} to ${heights.at(-1)} m high`,
    );
  }
});
