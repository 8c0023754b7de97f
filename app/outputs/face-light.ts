import type { FaceLight } from '../../environment/light/faces/face-light.js';
import type { CanopyLight } from '../../environment/light/mesh-light.js';
import { LEAF } from '../../protocol/geometry/organs.js';
import { type Cell, csv } from './csv.js';
import type { Content } from './output.js';

export type MeasuredCanopy = CanopyLight & { faces: FaceLight };

/** The scale ends where all but this share of the faces are darker, so that a few do not set it. */
const BRIGHTEST_SHARE = 0.005;

export function faceTable({ faces, report: { bands } }: MeasuredCanopy): Content {
  const suffixes = bands.map(({ name }) => (bands.length > 1 ? `_${name}` : ''));
  function* rows(): Generator<Cell[]> {
    for (let face = 0; face < faces.area.length; face++) {
      const row = [face, faces.area[face]];
      for (let at = face * bands.length; at < (face + 1) * bands.length; at++)
        row.push(faces.incident[at], faces.absorbed[at]);
      yield row;
    }
  }
  return csv(
    ['face', 'area', ...suffixes.flatMap((suffix) => [`incident${suffix}`, `absorbed${suffix}`])],
    rows(),
  );
}

export async function facePicture(
  { faces, mesh, centre, report }: MeasuredCanopy,
  threads?: number,
): Promise<Content> {
  const [{ encodePng }, { render }, { levelOf, RAMP, roundTop, withLegend }] = await Promise.all([
    import('./pictures/png.js'),
    import('../picture/render.js'),
    import('../picture/legend.js'),
  ]);
  const incident = faces.area.map((_, face) => faces.incident[face * report.bands.length]);
  const top = roundTop(incident.toSorted()[Math.floor((1 - BRIGHTEST_SHARE) * incident.length)]);
  const color = Uint32Array.from(incident, (value) => levelOf(value, top));
  const piece = {
    name: 'canopy',
    at: centre,
    mesh,
    kind: new Uint8Array(color.length).fill(LEAF),
    color,
    colors: RAMP,
  };
  const picture = await render([piece], { threads, unlit: true, camera: { azimuth: 160, elevation: 28 } });
  const unit = report.unit === 'relative' ? 'open, level ground = 1' : report.unit;
  return encodePng(withLegend(picture, `Incident light (${unit})`, top));
}
