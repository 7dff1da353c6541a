<script setup lang="ts">
import { call } from '../../api.ts'
import AppDialog from '../../components/AppDialog.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import QueryResult from '../../components/QueryResult.vue'
import ShareBlock from '../../components/ShareBlock.vue'
import { useQuery } from '../../composables/query.ts'
import { useSession } from '../../stores/session.ts'

const session = useSession()

const invite = useQuery(async () => {
  const [made, node] = await Promise.all([
    call('network.invite', session.onNetwork),
    call('node.status', session.onNetwork),
  ])
  return { ...made, isLocal: session.network?.founder && node.sharedAt.length === 0 }
})
</script>

<template>
  <AppDialog title="Invite a member" :description="`To ${session.network?.name}`" wide>
    <QueryResult v-slot="{ data }" :query="invite">
      <NoticeBox v-if="data.isLocal" tone="warn">
        The network is not shared, so other computers may be unable to reach it.
        <RouterLink to="/network/node">Share this network</RouterLink> first, then make the invite.
      </NoticeBox>
      <ShareBlock :text="data.link" what="invite" />
      <div class="stack tight">
        <p class="well code mono" role="group" aria-label="Short code">{{ data.code }}</p>
        <p class="muted small">
          Read this code to them in person or by telephone; they see it before they join. Each invite has its
          own, so keep this open or write it down.
        </p>
      </div>
    </QueryResult>
  </AppDialog>
</template>
