import { supportCodeLibraryBuilder } from "@cucumber/cucumber";

type HookList =
  "beforeTestRunHookDefinitionConfigs" | "beforeTestCaseHookDefinitionConfigs" | "afterTestCaseHookDefinitionConfigs";

/** Cucumber's own state, which no public interface gives. Each part is used only where it is there. */
export const builder = supportCodeLibraryBuilder as unknown as {
  World?: unknown;
  parameterTypeRegistry?: object;
} & Partial<Record<HookList, unknown[]>>;

/** Has the hook just defined stand around a team's own, even those of a file that was loaded earlier. */
export function makeOutermost(list: HookList): void {
  const hooks = builder[list];
  hooks?.unshift(hooks.pop());
}
