import { readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { reasonOf } from '../../xml/errors.js';

export type Settings = Readonly<Record<string, unknown>>;

/** Hears of a file that should say something of the project, but cannot be used. */
export type OnUnusable = (file: string, why: string) => void;

// Each matches strings too, so that what stands in one is left alone.
const COMMENT = /("(?:[^"\\\n]|\\.)*")|\/\/.*|\/\*[^]*?\*\//g;
const LAST_COMMA = /("(?:[^"\\\n]|\\.)*")|,(?=\s*[\]}])/g;

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A folder and those above it, nearest first. */
export function foldersUpFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];
}

export function settingsIn(value: unknown): Settings {
  return typeof value === 'object' && value !== null ? (value as Settings) : {};
}

export function stringsIn(value: unknown): string[] {
  return [value].flat().filter((each) => typeof each === 'string');
}

/** Reads JSON that may have comments and trailing commas. A broken file has no settings. */
export function readSettings(file: string, onUnusable: OnUnusable): Settings {
  try {
    const text = readFileSync(file, 'utf8').replace(COMMENT, '$1 ').replace(LAST_COMMA, '$1');
    return settingsIn(JSON.parse(text.trim() || '{}'));
  } catch (error) {
    onUnusable(file, reasonOf(error));
    return {};
  }
}
