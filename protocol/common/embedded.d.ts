// What build/portable.js puts into the bundles that must work far from the package's folder.

declare module 'embedded:builtins' {
  /** By their paths under scenarios/data. */
  const texts: Record<string, string>;
  export default texts;
}

declare module 'embedded:kernel' {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

declare module 'embedded:turtle' {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

/** A source file, bundled into a script. */
declare module 'embedded:script/*' {
  const script: string;
  export default script;
}

declare module 'embedded:math' {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

declare module 'embedded:draco' {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

declare module 'draco3dgltf/draco_decoder_gltf_nodejs.js' {
  export default function createDecoder(settings: { wasmBinary: Uint8Array }): Promise<unknown>;
}

/** The JSON Schema of a scenario. */
declare module 'embedded:schema' {
  const schema: object;
  export default schema;
}
