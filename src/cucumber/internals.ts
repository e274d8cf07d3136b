import { supportCodeLibraryBuilder } from "@cucumber/cucumber";

type HookList =
  "beforeTestRunHookDefinitionConfigs" | "beforeTestCaseHookDefinitionConfigs" | "afterTestCaseHookDefinitionConfigs";

/** A step definition as Cucumber holds it, once the support code has loaded. */
export interface CucumberDefinition {
  pattern: string | RegExp;
  code: (...args: unknown[]) => unknown;
  unwrappedCode: object;
  options: { timeout?: number };
  keyword: string;
  matchesStepName(text: string): boolean;
  getInvocationParameters(request: {
    step: { id?: string; text: string; argument?: object };
    world: object;
  }): Promise<{ parameters: unknown[]; validCodeLengths: number[] }>;
}

export interface SupportLibrary {
  stepDefinitions: CucumberDefinition[];
  defaultTimeout: number;
}

/** Cucumber's own state, which no public interface gives. Each part is used only where it is there. */
export const builder = supportCodeLibraryBuilder as unknown as {
  World?: unknown;
  parameterTypeRegistry?: object;
  finalize?: (...args: unknown[]) => SupportLibrary;
} & Partial<Record<HookList, unknown[]>>;

/** Has the hook just defined stand around a team's own, even those of a file that was loaded earlier. */
export function makeOutermost(list: HookList): void {
  const hooks = builder[list];
  hooks?.unshift(hooks.pop());
}

const listeners = new Set<(library: SupportLibrary) => void>();

/** Calls the listener each time that Cucumber has loaded a run's support code. */
export function whenSupportIsLoaded(listener: (library: SupportLibrary) => void): void {
  const finalize = builder.finalize?.bind(builder);
  if (!listeners.size && finalize) {
    builder.finalize = (...args): SupportLibrary => {
      const library = finalize(...args);
      for (const each of listeners) each(library);
      return library;
    };
  }
  listeners.add(listener);
}

let latestLibrary: SupportLibrary | undefined;

export function keepSupportLibrary(library: SupportLibrary): void {
  latestLibrary = library;
}

/** That of the run under way. */
export function supportLibrary(): SupportLibrary | undefined {
  return latestLibrary;
}
