<script setup lang="ts">
defineProps<{ title: string; tabs: readonly { to: string; label: string }[] }>()
</script>

<template>
  <div class="page stack">
    <header class="stack tight">
      <h1>{{ title }}</h1>
      <nav v-if="tabs.length > 1" class="tabs" :aria-label="`${title} sections`">
        <RouterLink v-for="tab in tabs" :key="tab.to" :to="tab.to">{{ tab.label }}</RouterLink>
      </nav>
    </header>
    <slot />
  </div>
</template>

<style scoped>
.page {
  max-width: 1120px;
  min-height: 100%;
  margin: 0 auto;
  padding: var(--space-5) var(--space-6);
}

.tabs {
  display: flex;
  flex-wrap: wrap;
  column-gap: var(--space-5);
  border-bottom: 1px solid var(--line);
}

.tabs a {
  margin-bottom: -1px;
  padding: 6px 0 var(--space-2);
  border-bottom: 2px solid transparent;
  color: var(--text-muted);
  font-weight: 550;
  text-decoration: none;
}

.tabs a:hover {
  color: var(--text);
}

.tabs a[aria-current] {
  border-color: var(--accent);
  color: var(--text);
}
</style>
