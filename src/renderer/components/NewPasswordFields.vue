<script setup lang="ts">
import PasswordField from './PasswordField.vue'
import PasswordStrength from './PasswordStrength.vue'

withDefaults(defineProps<{ label?: string; name?: string }>(), { label: 'Password', name: 'password' })
const typed = defineModel<{ first: string; again: string }>({ required: true })
</script>

<template>
  <div class="stack tight">
    <div class="columns">
      <PasswordField v-model="typed.first" :label :name />
      <PasswordField v-model="typed.again" :label="`Repeat ${label.toLowerCase()}`" name="again" />
    </div>
    <PasswordStrength :password="typed.first" />
  </div>
</template>
