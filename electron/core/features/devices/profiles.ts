import { z } from 'zod';
import type { Device } from '#shared/contract/devices.ts';
import type { ProfileEntry } from '#shared/contract/profiles.ts';
import {
  parseProfile,
  profileSchema,
  storedProfile,
  type DeviceProfile,
} from '#shared/devices/profile.ts';
import { AppError, messageOf } from '#shared/errors.ts';
import { collisionKey } from '#shared/naming/safe-name.ts';
import builtIn from '../../../../resources/profiles.json' with { type: 'json' };
import { toFailure } from '../../platform/failure.ts';
import type { Uses } from '../../platform/services.ts';
import { deviceRow, replaceProfile } from '../../store/devices/devices.ts';

function nameOf(stored: unknown): string | undefined {
  return z.object({ name: z.string() }).safeParse(stored).data?.name;
}

const isBuiltIn = (name: string | undefined): boolean => builtIn.some((each) => each.name === name);

/** The device profiles of config.json, and the built-in ones behind them. */
export class Profiles {
  readonly #services: Uses<'db' | 'config'>;

  constructor(services: Uses<'db' | 'config'>) {
    this.#services = services;
  }

  get active(): string | null {
    return this.#services.config.values.active_device_profile;
  }

  list(): ProfileEntry[] {
    const own = this.#stored.map((stored) =>
      toEntry(stored, isBuiltIn(nameOf(stored)) ? 'edited' : 'user'),
    );
    const entries = [...own, ...builtIn.map((stored) => toEntry(stored, 'built-in'))];
    return entries.filter(
      (entry, at) => entries.findIndex(({ profile }) => profile.name === entry.profile.name) === at,
    );
  }

  /** Throws for an unknown name, and for a profile that cannot be used. */
  get(name: string): DeviceProfile {
    const { profile, problem } = this.#entry(name);
    if (problem !== null) throw new AppError('invalid-profile', problem);
    return profile;
  }

  /** The name of the profile that applies to a device, when none is asked for. */
  choose(
    device: Pick<Device, 'id' | 'label' | 'path'> & { volume?: { label: string | null } | null },
  ): Pick<Device, 'profile' | 'profileSource'> {
    const remembered = deviceRow(this.#services.db, device.id)?.profile ?? null;
    if (remembered !== null) return { profile: remembered, profileSource: 'remembered' };
    const names = [device.path, device.label, device.volume?.label ?? ''].map(collisionKey);
    const matched = this.list().find(
      ({ profile: { match_path_contains: part } }) =>
        part && names.some((name) => name.includes(collisionKey(part))),
    );
    if (matched) return { profile: matched.profile.name, profileSource: 'matched' };
    return { profile: this.active, profileSource: this.active === null ? null : 'active' };
  }

  /** For estimates. A missing or invalid profile, which would stop a sync, counts as none. */
  usableFor(device: Pick<Device, 'id' | 'label' | 'path'>): DeviceProfile | null {
    const name = this.choose(device).profile;
    const entry = this.list().find(({ profile, problem }) => profile.name === name && !problem);
    return entry?.profile ?? null;
  }

  /** All are checked before any is stored. Returns their names. */
  save(given: readonly unknown[]): string[] {
    const profiles = given.map(parseProfile);
    this.#services.config.save({ device_profiles: profiles.reduce(withProfile, this.#stored) });
    return [...new Set(profiles.map(({ name }) => name))];
  }

  rename(previousName: string, given: unknown): void {
    const profile = parseProfile(given);
    this.#entry(previousName);
    if (this.list().some((entry) => entry.profile.name === profile.name)) {
      throw new AppError('invalid-profile', `There is a profile called "${profile.name}" already.`);
    }
    this.#retire(previousName, profile);
  }

  remove(name: string): void {
    const { origin } = this.#entry(name);
    if (origin === 'built-in') {
      throw new AppError('invalid-input', `"${name}" is built in, and cannot be removed.`);
    }
    if (origin === 'user') this.#retire(name, null);
    else this.#services.config.save({ device_profiles: this.#without(name) });
  }

  /** Returns a warning if the switch could not be saved. */
  use(name: string | null): string | null {
    const { config } = this.#services;
    if (name !== null) this.get(name);
    try {
      config.save({ active_device_profile: name });
      return null;
    } catch (error) {
      config.keepForThisRun({ active_device_profile: name });
      return `The switch could not be saved, so it holds only until Podferry quits. ${toFailure(error).message}`;
    }
  }

  get #stored(): unknown[] {
    return this.#services.config.values.device_profiles;
  }

  #without(name: string): unknown[] {
    return this.#stored.filter((stored) => (nameOf(stored) ?? '') !== name);
  }

  /** Takes a name out of use, and points whatever used it to the successor. */
  #retire(name: string, successor: DeviceProfile | null): void {
    const { config, db } = this.#services;
    const next = successor?.name ?? null;
    config.save({
      device_profiles: successor
        ? withProfile(this.#without(name), successor)
        : this.#without(name),
      active_device_profile: this.active === name ? next : this.active,
    });
    replaceProfile(db, name, next);
  }

  #entry(name: string): ProfileEntry {
    const entries = this.list();
    const entry = entries.find(({ profile }) => profile.name === name);
    if (entry) return entry;
    const known = entries.map(({ profile }) => `"${profile.name}"`).join(', ');
    throw new AppError(
      'unknown-profile',
      `There is no profile "${name}". The known ones are ${known}.`,
    );
  }
}

function withProfile(stored: unknown[], profile: DeviceProfile): unknown[] {
  const at = stored.findIndex((each) => nameOf(each) === profile.name);
  return stored.toSpliced(at === -1 ? stored.length : at, 1, storedProfile(profile));
}

function toEntry(stored: unknown, origin: ProfileEntry['origin']): ProfileEntry {
  try {
    return { profile: parseProfile(stored), origin, problem: null };
  } catch (error) {
    return { profile: readableFields(stored), origin, problem: messageOf(error) };
  }
}

/** Enough of a broken profile to show it, and to fix it in the editor. */
function readableFields(stored: unknown): DeviceProfile {
  const given = z.record(z.string(), z.unknown()).catch({}).parse(stored);
  const fields = Object.entries<z.ZodType>(profileSchema.shape).map(([field, schema]) => {
    const fallback: unknown = schema.safeParse(undefined).data;
    return [field, schema.catch(fallback === undefined ? '' : fallback).parse(given[field])];
  });
  return { ...given, ...Object.fromEntries(fields) } as DeviceProfile;
}
