<script setup lang="ts">
import { ref, watch } from 'vue'
import AppButton from '../../components/AppButton.vue'
import AppCard from '../../components/AppCard.vue'
import NoticeBox from '../../components/NoticeBox.vue'
import QueryResult from '../../components/QueryResult.vue'
import { every } from '../../composables/now.ts'
import { useSignerMove } from '../../stores/signer-move.ts'
import { useReview } from '../../wallet/review.ts'
import ReviewDialog from '../../wallet/ReviewDialog.vue'
import LeaveCard from './LeaveCard.vue'
import OfferCard from './OfferCard.vue'
import TakeOverCard from './TakeOverCard.vue'

const { query } = useSignerMove()
// The review is here, since the card that began it is gone once the signing has moved.
const { review, startReview } = useReview()
const wantsIt = ref(false)

watch(every(2), query.reload, { immediate: true })
</script>

<template>
  <QueryResult v-slot="{ data: move }" :query>
    <AppCard v-if="move.obstacle || !move.signer" class="narrow" title="Who signs">
      <NoticeBox>{{ move.obstacle?.message }}</NoticeBox>
    </AppCard>
    <AppCard v-else-if="move.offer?.accepted" class="narrow" title="Who signs">
      <NoticeBox
        >{{ move.offer.name }} has accepted, and takes over in a moment. Keep both computers on.</NoticeBox
      >
    </AppCard>
    <OfferCard v-else-if="move.signer.own || move.signer.here" :move :signer="move.signer" :start-review />
    <TakeOverCard
      v-else-if="wantsIt || move.offer?.own || (move.prepared && !move.switchOff)"
      :move
      :signer="move.signer"
      :start-review
    />
    <template v-else>
      <LeaveCard v-if="move.switchOff" :move :signer="move.signer" :advice="move.switchOff" :start-review />
      <AppCard class="narrow" title="Who signs">
        <p>
          The computer of <strong>{{ move.signer.name }}</strong> signs every block of this network. When the
          treasurer changes, the signing can move to the new one's computer. Members' money and history stay
          as they are.
        </p>
        <div class="row"><AppButton @click="wantsIt = true">I am the new treasurer</AppButton></div>
      </AppCard>
    </template>
  </QueryResult>
  <ReviewDialog v-if="review" v-bind="review" />
</template>
