<script setup lang="ts">
import { computed, ref } from 'vue'
import { call } from '../api.ts'
import AppButton from '../components/AppButton.vue'
import { now } from '../composables/now.ts'
import { useQuery } from '../composables/query.ts'
import { useHoldings } from '../stores/holdings.ts'
import { useSession } from '../stores/session.ts'
import { useSync } from '../stores/sync.ts'
import { useReview } from '../wallet/review.ts'
import ReviewDialog from '../wallet/ReviewDialog.vue'
import AppBanner from './AppBanner.vue'
import { upgradeNotice } from './upgrade-notice.ts'

const PUT_AWAY = 'upgradeNoticesPutAway'

const session = useSession()
const holdings = useHoldings()
const sync = useSync()
const { review, startReview } = useReview()
const putAway = ref(localStorage.getItem(PUT_AWAY)?.split(' ') ?? [])

const rules = computed(() => sync.status?.rules)
const isPending = computed(() => {
  const { version, latest = 0, upgrade } = rules.value ?? {}
  return !!upgrade || (!!version && version < latest)
})
const operated = useQuery(
  async () => {
    if (!session.isOpen || !isPending.value) return []
    const { data } = await call('validator.list', session.inWallet)
    return data.filter(({ own, status }) => own && status === 'active').map(({ id }) => id)
  },
  {
    subject: () => `${session.subject} ${session.isOpen} ${isPending.value}`,
    refresh: () => `${sync.height} ${holdings.revision}`,
  },
)

const notice = computed(() => {
  const found = rules.value && upgradeNotice(rules.value, operated.data ?? [], now.value)
  const key = `${session.network?.id}/${found?.topic}`
  return found && !putAway.value.includes(key) ? { ...found, key } : undefined
})

function hide(key: string) {
  putAway.value.push(key)
  localStorage.setItem(PUT_AWAY, putAway.value.join(' '))
}

const act = ({ label, callOff }: { label: string; callOff: boolean }) =>
  startReview(label, call('network.planUpgrade', { ...session.inWallet, callOff }))
</script>

<template>
  <AppBanner v-if="notice" :tone="notice.tone" :headline="notice.headline">
    {{ notice.text }}
    <template #actions>
      <AppButton v-if="notice.offer" small :action="() => act(notice!.offer!)">
        {{ notice.offer.label }}
      </AppButton>
      <AppButton small variant="quiet" @click="hide(notice.key)">Put away</AppButton>
    </template>
  </AppBanner>
  <ReviewDialog v-if="review && session.isOpen" v-bind="review" />
</template>
