import { startWorkerPool } from '../../environment/tracing/node-worker-pool.js';
import { Tracer } from '../../environment/tracing/tracer.js';
import {
  add,
  type Bounds,
  boundsOf,
  distance,
  isEmpty,
  mix,
  unionOf,
} from '../../protocol/geometry/vector.js';
import type { Piece } from '../scenery/scenery.js';
import { type Camera, type Cloud, frame, project } from './camera.js';
import { byteTable } from './daylight.js';
import { exposed } from './lamplight.js';
import type { Picture } from './picture.js';
import { setupFor, type PictureSettings } from './setup.js';
import { type Stage, stageCalls } from './stage.js';

export interface PictureOptions extends PictureSettings {
  threads?: number;
  size?: readonly [width: number, height?: number];
  /** What this thread does before it joins the others. */
  meanwhile?: () => Promise<void>;
}

// kernel/picture/tile.ts gives the layout.
const TILE_PIXELS = 120;
const TILE_BYTES = 64 * 128 + 256 * 256 * 68 + 5 * 320;
const BAND_PIXELS = 2 ** 23;
const LABEL_PIXELS = 16;

/** What a picture must have room for. */
export const cloudsOf = (pieces: readonly Piece[]): Cloud[] =>
  pieces.filter(({ isEndless }) => !isEndless).map(({ mesh, at }) => ({ vertices: mesh.vertices, at }));

/** Ray traces the pieces under a sun, a sky and their lamps. */
export async function render(pieces: readonly Piece[], options: PictureOptions): Promise<Picture> {
  const [picture] = await renderSeries(
    [() => Promise.resolve(pieces)],
    cloudsOf(pieces),
    pieces.length === 1,
    options,
  );
  return picture;
}

/** A picture of each scene, all with the one camera, light and ground that suit `clouds`. */
export async function renderSeries(
  scenes: readonly (() => Promise<readonly Piece[]>)[],
  clouds: readonly Cloud[],
  isAlone: boolean,
  options: PictureOptions,
): Promise<Picture[]> {
  const found = unionOf(clouds.map(({ vertices, at }) => boundsOf(vertices, at)));
  const bounds: Bounds =
    isEmpty(found) || distance(found.min, found.max) === 0 ? { min: [-1, 0, -1], max: [1, 1, 1] } : found;
  const { viewpoint, light, groundY } = setupFor(bounds, isAlone, options);
  const camera = frame(clouds, bounds, viewpoint, options.size);
  const centre = mix(bounds.min, bounds.max, 0.5);
  const subjectSize = distance(bounds.min, bounds.max);
  const variesLeaves = !light.unlit && !options.display?.isAuthored;

  const pool = await startWorkerPool(options.threads);
  try {
    const tracer = new Tracer(pool, { centre, groundY: bounds.min[1] });
    const pictures: Picture[] = [];
    for (const scene of scenes) {
      const pieces = await scene();
      await tracer.setScene(pieces.map(({ mesh, at }) => ({ geometry: mesh, at })));
      const stage = { ...exposed(light, pieces, centre), camera, groundY, subjectSize, variesLeaves };
      const picture = await expose(tracer, pieces, stage, options.meanwhile);
      await addLabels(picture, pieces, camera);
      pictures.push(picture);
    }
    return pictures;
  } finally {
    await pool.close();
  }
}

async function addLabels(picture: Picture, pieces: readonly Piece[], camera: Camera): Promise<void> {
  for (const { labels = [], at } of pieces) {
    for (const { text, position, color } of labels) {
      const { drawText } = await import('./text.js');
      drawText(picture, text, ...project(camera, add(at, position)), LABEL_PIXELS, color);
    }
  }
}

/** Works in bands, so that the kernel's memory does not grow with the picture's height. */
async function expose(
  tracer: Tracer,
  pieces: readonly Piece[],
  stage: Stage,
  meanwhile?: () => Promise<void>,
): Promise<Picture> {
  const { width, height } = stage.camera;
  const data = new Uint8Array(3 * width * height);
  const setup = stageCalls(tracer, pieces, stage);
  const { memory } = tracer;
  const bytes = memory.put(Uint8Array, byteTable(stage.light));
  const bandRows = TILE_PIXELS * Math.ceil(BAND_PIXELS / width / TILE_PIXELS);
  const band = memory.take(Uint8Array, 3 * width * Math.min(height, bandRows));
  const { top } = memory;
  for (let y = 0; y < height; y += bandRows, memory.top = top) {
    const rows = Math.min(bandRows, height - y);
    const tiles = Math.ceil(width / TILE_PIXELS) * Math.ceil(rows / TILE_PIXELS);
    await tracer.run(setup, ['exposeTiles', y, bytes, band.byteOffset], tiles, 1, 1, {
      extraBytes: TILE_BYTES,
      meanwhile,
    });
    data.set(band.subarray(0, 3 * width * rows), 3 * width * y);
  }
  return { width, height, data };
}
