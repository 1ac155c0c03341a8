<script lang="ts">
  import Toolbar from "../ui/Toolbar.svelte";
</script>

<Toolbar title="Recordings" />
