import { COLOR, HAS_SWEEP, IN_PIXELS, SIDES, STEM, TAPERING, TISSUE, WIDTH } from './level';

// What the view says. A back colour that is no number is the front's.
export let scale: f64 = 1;
export let angle: f64 = 0;
export let widthStep: f64 = 0;
export let colorStep: f64 = 0;
export let backColor: f64 = 0;
export let usualSides: f64 = 0;
export let isTapered: bool = false;
let statesPixels: bool = false;

export function setView(
  factor: f64,
  degrees: f64,
  widthChange: f64,
  colorChange: f64,
  back: f64,
  sides: f64,
  tapers: bool,
  widthsInPixels: bool,
): void {
  scale = factor;
  angle = degrees;
  widthStep = widthChange;
  colorStep = colorChange;
  backColor = back;
  usualSides = sides;
  isTapered = tapers;
  statesPixels = widthsInPixels;
}

/** The one with which the turtle starts. */
export function setPen(level: usize, width: f64, inPixels: bool, color: f64): void {
  store<f64>(level, width, WIDTH);
  store<f64>(level, color, COLOR);
  store<bool>(level, inPixels, IN_PIXELS);
  setSides(level, usualSides);
  store<i32>(level, -1, STEM);
  store<i32>(level, -1, TAPERING);
  store<u32>(level, 0, TISSUE);
  store<u32>(level, 0, HAS_SWEEP);
}

export function setWidth(level: usize, width: f64): void {
  store<f64>(level, width, WIDTH);
  store<bool>(level, statesPixels, IN_PIXELS);
}

export function setSides(level: usize, sides: f64): void {
  store<u8>(level, sides < 3 ? 3 : sides > 64 ? 64 : <i32>sides, SIDES);
}

export function radiusOf(level: usize): f64 {
  const width = load<f64>(level, WIDTH);
  return (load<bool>(level, IN_PIXELS) ? max<f64>(1, width) : abs<f64>(width * scale)) / 2;
}
