const overrides = JSON.parse((globalThis as { process?: { env?: { TUNE?: string } } }).process?.env?.TUNE ?? "{}");
export const T = (name: string, value: number): number => overrides[name] ?? value;
