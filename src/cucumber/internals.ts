// Every use of Cucumber's private members. It has no public way to order hooks, or to tell support code of the steps.
import { supportCodeLibraryBuilder, version, World } from "@cucumber/cucumber";
import { HtmlDriverError } from "../common/errors.js";

const HOOK_LISTS = {
  BeforeAll: "beforeTestRunHookDefinitionConfigs",
  Before: "beforeTestCaseHookDefinitionConfigs",
  After: "afterTestCaseHookDefinitionConfigs",
} as const;
const BUILDER_MEMBERS = ["World", "parameterTypeRegistry", "finalize", ...Object.values(HOOK_LISTS)];
const STEP_MEMBERS =
  "pattern expression keyword code unwrappedCode options matchesStepName getInvocationParameters".split(" ");

interface Definition {
  pattern: string | RegExp;
  expression: { match(text: string): { group: { value?: string } }[] | null };
  keyword: string;
  code: (...args: unknown[]) => unknown;
  unwrappedCode: object;
  options: { timeout?: number };
  matchesStepName(text: string): boolean;
  getInvocationParameters(request: object): Promise<{ parameters: unknown[]; validCodeLengths: number[] }>;
}

interface Library {
  stepDefinitions: Definition[];
  defaultTimeout: number;
}

const builder = supportCodeLibraryBuilder as unknown as {
  World?: unknown;
  parameterTypeRegistry?: object;
  finalize?: (...args: unknown[]) => Library;
} & Record<(typeof HOOK_LISTS)[keyof typeof HOOK_LISTS], unknown[]>;

/** Once Cucumber is loading support code. Without these members, steps would pass or hang for no visible reason. */
export function assertCucumberFits(): void {
  assertHas(builder, BUILDER_MEMBERS);
}

function assertHas(holder: object, members: string[]): void {
  const lacking = members.filter((member) => !(member in holder));
  if (lacking.length) throw unsupportedCucumber(lacking);
}

export function unsupportedCucumber(lacking = ["finalize"]): HtmlDriverError {
  return new HtmlDriverError("usage", `This release of cucumber-htmldriver does not work with Cucumber ${version}.`, {
    "Cucumber lacks": lacking,
    "What to do": "update cucumber-htmldriver, or install the Cucumber that you had before",
  });
}

/** Another object each time that Cucumber loads support code anew. */
export function supportIdentity(): object {
  return builder.parameterTypeRegistry ?? builder;
}

export function hasDefaultWorld(): boolean {
  return builder.World === World;
}

/** Has the hook just defined stand around a team's own, even those of a file that was loaded earlier. */
export function makeOutermost(hook: keyof typeof HOOK_LISTS): void {
  const hooks = builder[HOOK_LISTS[hook]];
  hooks.unshift(hooks.pop());
}

/** Calls the listener once, with every step that the support code has defined. */
export function whenSupportIsLoaded(listener: (steps: DefinedStep[]) => void): void {
  const { finalize } = builder;
  if (!finalize) return;
  builder.finalize = (...args): Library => {
    builder.finalize = finalize;
    const library = builder.finalize(...args);
    assertHas(library, ["stepDefinitions", "defaultTimeout"]);
    for (const definition of library.stepDefinitions.slice(0, 1)) assertHas(definition, STEP_MEMBERS);
    listener(library.stepDefinitions.map((definition) => new DefinedStep(definition, library.defaultTimeout)));
    return library;
  };
}

/** A step definition that Cucumber has loaded: one of ours, or a team's own. */
export class DefinedStep {
  readonly pattern: string | RegExp;
  readonly keyword: string;
  readonly code: Definition["code"];
  /** The function as it was given, before any wrapper. */
  readonly givenCode: object;

  constructor(
    private readonly definition: Definition,
    private readonly defaultTimeout: number,
  ) {
    ({ pattern: this.pattern, keyword: this.keyword, code: this.code, unwrappedCode: this.givenCode } = definition);
  }

  get timeout(): number {
    return this.definition.options.timeout ?? this.defaultTimeout;
  }

  matches(text: string): boolean {
    return this.definition.matchesStepName(text);
  }

  writtenArguments(text: string): string[] {
    return this.definition.expression.match(text)?.map(({ group }) => group.value ?? "") ?? [];
  }

  /** Nothing if its function takes another number of arguments. */
  async argumentsFor(step: { text: string; argument?: object }, world: object): Promise<unknown[] | undefined> {
    const { parameters, validCodeLengths } = await this.definition.getInvocationParameters({ step, world });
    return validCodeLengths.includes(this.code.length) ? parameters : undefined;
  }

  /** Cucumber insists that a function declare its arguments, and gives it five seconds. This lifts both. */
  liftLimits(): void {
    const { definition } = this;
    const original = definition.getInvocationParameters.bind(definition);
    definition.options = { timeout: -1, ...definition.options };
    definition.getInvocationParameters = async (request): ReturnType<typeof original> => ({
      ...(await original(request)),
      validCodeLengths: [this.code.length],
    });
  }
}
