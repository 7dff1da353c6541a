<script setup lang="ts">
import { shallowRef } from 'vue'
import type { Result } from '../../../shared/api/table.ts'
import { toErrorData } from '../../../shared/errors.ts'
import { call } from '../../api.ts'
import AppButton from '../../components/AppButton.vue'
import AppDialog from '../../components/AppDialog.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import QueryResult from '../../components/QueryResult.vue'
import ShareBlock from '../../components/ShareBlock.vue'
import { useQuery } from '../../composables/query.ts'
import { useSession } from '../../stores/session.ts'
import InviteQuestion from './InviteQuestion.vue'
import ShareCheck from './ShareCheck.vue'

const session = useSession()
const made = shallowRef<Result<'network.invite'>>()

/** The invite as things stand. A computer that cannot be shared has no choice to offer. */
const unasked = useQuery(async () => {
  const invite = await call('network.invite', session.onNetwork)
  if (!session.network?.fullNode) made.value = invite
  return invite
})

async function make(reach: 'lan' | 'anywhere') {
  const invite = () => call('network.invite', { ...session.onNetwork, reach })
  made.value = await invite().catch(async (error: unknown) => {
    if (toErrorData(error).code !== 'not_shared') throw error
    const anywhere = reach === 'anywhere' || undefined
    await call('node.share', { ...session.onNetwork, enabled: true, anywhere })
    return invite()
  })
}
</script>

<template>
  <AppDialog title="Invite a member" :description="`To ${session.network?.name}`" wide>
    <template v-if="made">
      <ShareCheck v-if="made.leadsHere && made.reach !== 'computer'" :reach="made.reach" />
      <NoticeBox v-if="made.warnings.length > 0" :tone="made.reach === 'lan' ? 'info' : 'warn'">
        {{ made.warnings.join(' ') }}
      </NoticeBox>
      <ShareBlock :text="made.link" what="invite">
        <template v-if="session.network?.fullNode" #buttons>
          <AppButton @click="made = undefined">Choose another place</AppButton>
        </template>
      </ShareBlock>
      <div class="stack tight">
        <p class="well code mono" role="group" aria-label="Short code">{{ made.code }}</p>
        <p class="muted small">
          Read this code to them in person or by telephone; they see it before they join. Each invite has its
          own, so keep this open or write it down.
        </p>
      </div>
    </template>
    <QueryResult v-else v-slot="{ data }" :query="unasked">
      <InviteQuestion :make>
        <AppButton v-if="data.reach === 'computer'" variant="quiet" @click="made = data">
          Only on this computer
        </AppButton>
      </InviteQuestion>
    </QueryResult>
  </AppDialog>
</template>
