// As `binary.ts`, for Node.js: the module and then its tables, each as Brotli in Base64.
export const COMPRESSED: string[] = [];
