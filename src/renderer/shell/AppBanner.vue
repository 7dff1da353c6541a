<script setup lang="ts">
import { ChevronDown, Info, OctagonAlert, TriangleAlert } from 'lucide-vue-next'
import { ref } from 'vue'

const ICONS = { info: Info, warn: TriangleAlert, bad: OctagonAlert }

defineProps<{
  tone: keyof typeof ICONS
  headline: string
  /** Technical words, such as a socket's. They stay folded away until asked for. */
  details?: string | null
  /** Keeps the sentence in view below other banners too, for a button that agrees to that sentence. */
  unabridged?: boolean
}>()

const isOpen = ref(false)
</script>

<template>
  <section
    class="banner"
    :class="{ open: isOpen, unabridged, detailed: !!details }"
    :data-tone="tone"
    :role="tone === 'bad' ? 'alert' : 'status'"
    :aria-label="headline"
  >
    <component :is="ICONS[tone]" :size="18" class="sign" />
    <div class="grow words">
      <p class="headline">{{ headline }}</p>
      <p class="sentence"><slot /></p>
      <p v-if="details && isOpen" class="details">{{ details }}</p>
    </div>
    <div class="row buttons">
      <slot name="actions" />
      <button type="button" class="row more" :aria-expanded="isOpen" @click="isOpen = !isOpen">
        Details<ChevronDown :size="15" />
      </button>
    </div>
  </section>
</template>

<style scoped>
.banner {
  display: flex;
  align-items: flex-start;
  gap: var(--space-3);
  padding: var(--space-2) var(--space-4) var(--space-2) var(--space-5);
  border-bottom: 1px solid var(--line);
  background: var(--tone-soft);
  font-size: var(--text-sm);
}

.sign {
  flex: none;
  margin-top: 6px;
  color: var(--tone);
}

.words {
  padding: 5px 0;
  overflow-wrap: anywhere;
}

.headline {
  color: var(--tone);
  font-size: var(--text-md);
  font-weight: 600;
  line-height: 20px;
}

.details {
  margin-top: var(--space-2);
  color: var(--text-muted);
  font-family: var(--font-mono);
  font-size: var(--text-xs);
}

.buttons {
  flex: none;
  min-height: 30px;
}

.more {
  display: none;
  gap: 2px;
  height: 30px;
  padding-left: var(--space-1);
  border-radius: var(--radius);
  font-weight: 550;
}

.open .more svg {
  rotate: 180deg;
}

.detailed .more,
.open .more,
.banner ~ .banner:not(.unabridged) .more {
  display: flex;
}

/* Below the first, a banner takes one line until it is opened. */
.banner ~ .banner:not(.open, .unabridged) .sentence {
  display: none;
}
</style>
