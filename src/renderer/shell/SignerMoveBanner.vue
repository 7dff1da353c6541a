<script setup lang="ts">
import { computed, ref } from 'vue'
import { useRoute } from 'vue-router'
import AppButton from '../components/AppButton.vue'
import { useSignerMove } from '../stores/signer-move.ts'
import AppBanner from './AppBanner.vue'

const PAGE = '/network/signer'
/** Holds the id of the signer whose taking over has been noted. */
const NOTED = 'signerMoveNoted'

const { query } = useSignerMove()
const route = useRoute()
const noted = ref(localStorage.getItem(NOTED))
const move = computed(() => (route.path === PAGE ? undefined : query.data))

const note = (id: string) => localStorage.setItem(NOTED, (noted.value = id))
</script>

<template>
  <AppBanner
    v-if="move?.offer?.here && !move.offer.accepted"
    tone="info"
    headline="You are offered the signing"
  >
    {{ move.signer?.name }} offers to let this computer sign the network's blocks.
    <template #actions><AppButton small :to="PAGE">See the offer</AppButton></template>
  </AppBanner>
  <AppBanner
    v-else-if="move?.signer && move.switchOff && !(move.switchOff.safe && noted === move.signer.id)"
    :tone="move.switchOff.safe ? 'info' : 'warn'"
    :headline="`The signing has moved to ${move.signer.name}`"
  >
    {{ move.switchOff.message }}
    <template #actions>
      <AppButton small :to="PAGE">What is left to do</AppButton>
      <AppButton v-if="move.switchOff.safe" small variant="quiet" @click="note(move.signer.id)"
        >Hide</AppButton
      >
    </template>
  </AppBanner>
</template>
