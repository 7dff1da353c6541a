<script setup lang="ts">
import { ArrowLeft } from 'lucide-vue-next'
import { onMounted, useTemplateRef } from 'vue'
import mark from '../../assets/mark.svg'
import AppButton from '../../components/AppButton.vue'

/** A page without the sidebar. The first page of a path has the mark; later ones have a way back. */
const props = defineProps<{
  title: string
  text?: string
  back?: string
  step?: string
  backLabel?: string
  /** The page is to be read from the top, so the focus goes to its title and not to its first field. */
  reading?: boolean
}>()

const page = useTemplateRef('page')
onMounted(() =>
  page.value?.querySelector<HTMLElement>(props.reading ? 'h1' : 'input:not([type=radio]), textarea')?.focus(),
)
</script>

<template>
  <div class="setup">
    <AppButton v-if="back" class="back" variant="quiet" small :icon="ArrowLeft" :to="back">
      {{ backLabel ?? 'Back' }}
    </AppButton>
    <div ref="page" class="column stack">
      <header>
        <img v-if="!back" :src="mark" alt="" width="44" height="44" />
        <p v-if="step" class="muted small">{{ step }}</p>
        <h1 tabindex="-1">{{ title }}</h1>
        <p v-if="text" class="muted">{{ text }}</p>
      </header>
      <slot />
      <nav v-if="$slots.links" class="links row wrap small" aria-label="Other ways">
        <slot name="links" />
      </nav>
    </div>
  </div>
</template>

<style scoped>
.setup {
  display: grid;
  place-items: center;
  min-height: 100%;
  padding: var(--space-5);
}

.back {
  position: absolute;
  top: var(--space-4);
  left: var(--space-4);
}

.column {
  width: min(560px, 100%);
}

header {
  display: grid;
  justify-items: center;
  gap: var(--space-1);
  text-align: center;
}

header > * {
  max-width: 100%;
}

h1 {
  outline: none;
}

img {
  margin-bottom: var(--space-2);
}

.links {
  justify-content: center;
  gap: var(--space-2) var(--space-5);
}
</style>
