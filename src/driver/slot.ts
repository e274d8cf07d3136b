import type { Config } from "../settings.js";
import type { Driver } from "./driver.js";
import { explained } from "./explain.js";
import { HttpDriver } from "./http/http-driver.js";
import { Profile } from "./profile.js";

/** Holds a session's driver. Every call of the API reaches the driver through it, and has its failure explained. */
export class DriverSlot {
  readonly profile: Profile;
  readonly driver: Driver;

  constructor(config: Config) {
    this.profile = new Profile(config);
    this.driver = new HttpDriver(this.profile);
  }

  /** For a call that is not awaited. */
  now<T>(action: (driver: Driver) => T): T {
    return explained(this.driver, () => action(this.driver));
  }

  /** For a getter. */
  read<T>(getter: (driver: Driver) => T): T {
    return this.now(getter);
  }

  /** For a call that is awaited. */
  async run(action: (driver: Driver) => Promise<void>): Promise<void> {
    await this.now(action);
  }

  close(): Promise<void> {
    return this.profile.close();
  }
}
