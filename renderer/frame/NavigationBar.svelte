<script lang="ts" module>
  import { MENU_GROUPS } from "../../shared/contract/desktop.ts";
  import { defineActions } from "./actions.svelte.ts";
  import { type Screen, screens } from "./screens.ts";

  const listed = screens.filter(({ icon }) => icon);
  const actions = defineActions(
    MENU_GROUPS.go,
    Object.fromEntries(
      listed.map(({ name, title }, index) => [
        name,
        { label: title, keys: index < 9 ? [`$mod+Digit${index + 1}`] : [] },
      ]),
    ),
  );
</script>

<script lang="ts">
  import Keyboard from "@lucide/svelte/icons/keyboard";
  import Moon from "@lucide/svelte/icons/moon";
  import Sun from "@lucide/svelte/icons/sun";
  import IconButton from "../ui/IconButton.svelte";
  import { useActions } from "./actions.svelte.ts";
  import { helpActions, viewActions } from "./frame-actions.ts";
  import { describeKeys } from "./keys.ts";
  import logo from "./logo.svg";
  import { hrefOf, navigate, paramsLastUsed } from "./router.svelte.ts";
  import { theme } from "./theme.svelte.ts";

  const { current }: { current: Screen } = $props();
  useActions(
    actions,
    Object.fromEntries(listed.map(({ name }) => [name, () => navigate(name, paramsLastUsed(name))])),
  );
</script>

<nav aria-label="Screens">
  <img src={logo} alt="Runout" width="26" height="26" />
  <div class="screens">
    {#each listed as { name, title, icon: Icon } (name)}
      <a
        href={hrefOf(name, paramsLastUsed(name))}
        title={actions[name].keys.map(describeKeys).join()}
        aria-current={name === (current.within ?? current.name) ? "page" : undefined}
        draggable="false"
        onclick={({ currentTarget, detail }) => detail > 0 && currentTarget.blur()}
      >
        <Icon size={19} strokeWidth={1.6} aria-hidden="true" />{title}
      </a>
    {/each}
  </div>
  <IconButton icon={theme.name === "dark" ? Sun : Moon} action={viewActions.theme} />
  <IconButton icon={Keyboard} action={helpActions.commands} />
</nav>

<style>
  nav {
    display: flex;
    flex-direction: column;
    grid-area: navigation;
    align-items: center;
    gap: 2px;
    width: 72px;
    min-height: 0;
    padding: 9px 0 8px;
    border-right: 1px solid var(--line);
    background: var(--sunken);
    user-select: none;
  }
  .screens {
    flex: 1;
    margin-top: 10px;
    overflow-y: auto;
    scrollbar-width: none;
  }
  a {
    display: grid;
    justify-items: center;
    gap: 3px;
    width: 64px;
    margin-bottom: 2px;
    padding: 7px 0 5px;
    border-radius: 6px;
    color: var(--text-muted);
    font-size: 10.5px;
    font-weight: 500;
    text-decoration: none;
    cursor: default;
  }
  a:hover {
    background: var(--hover);
    color: var(--text);
  }
  a[aria-current] {
    background: var(--selected);
    color: var(--accent);
  }
</style>
