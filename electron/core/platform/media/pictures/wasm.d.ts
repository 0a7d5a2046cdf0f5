/** The build puts a WebAssembly file into the bundle, as Base64. */
declare module '*.wasm' {
  const base64: string;
  export default base64;
}
