// As `binary.ts`, for the tables that few programs need.
export const RARE_TABLES: string = "";
