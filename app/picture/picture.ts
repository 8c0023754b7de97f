export interface Picture {
  width: number;
  height: number;
  /** Red, green and blue for each pixel. */
  data: Uint8Array;
}
