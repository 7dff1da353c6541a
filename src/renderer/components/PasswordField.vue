<script setup lang="ts">
import { Eye, EyeOff } from 'lucide-vue-next'
import { ref } from 'vue'
import FormField from './FormField.vue'
import IconButton from './IconButton.vue'

defineOptions({ inheritAttrs: false })
withDefaults(defineProps<{ label?: string; name?: string; hint?: string; optional?: boolean }>(), {
  label: 'Password',
  name: 'password',
})
const password = defineModel<string>({ required: true })
const visible = ref(false)
</script>

<template>
  <FormField v-slot="{ control }" :label :name :hint :optional>
    <div class="box">
      <input
        v-model="password"
        class="control"
        :type="visible ? 'text' : 'password'"
        autocomplete="off"
        spellcheck="false"
        v-bind="{ ...control, ...$attrs }"
      />
      <IconButton
        class="reveal"
        :icon="visible ? EyeOff : Eye"
        :label="visible ? 'Hide what is typed' : 'Show what is typed'"
        @click="visible = !visible"
      />
    </div>
    <slot />
  </FormField>
</template>

<style scoped>
.box {
  position: relative;
}

input {
  padding-right: 40px;
}

.reveal {
  position: absolute;
  top: 3px;
  right: 3px;
}
</style>
