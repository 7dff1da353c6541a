<script setup lang="ts">
import { FlaskConical } from 'lucide-vue-next'
import OptionTile from '../../components/OptionTile.vue'
</script>

<template>
  <OptionTile
    :icon="FlaskConical"
    tone="warn"
    to="/setup/demo"
    title="Try a demo network"
    text="Play money and a few members, on this computer only."
  />
</template>
