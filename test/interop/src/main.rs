//! Answers a JSON array of requests on standard input with the `bulletproofs` crate.
//! Bytes travel as hex, and values as decimal strings.

use bulletproofs::{BulletproofGens, LinearProof, PedersenGens, RangeProof};
use curve25519_dalek::ristretto::{CompressedRistretto, RistrettoPoint};
use curve25519_dalek::scalar::Scalar;
use merlin::Transcript;
use rand::thread_rng;
use serde_json::{json, Value};
use std::time::Instant;

fn text(value: &Value) -> &str {
    value.as_str().expect("a string")
}

fn bytes(value: &Value) -> Vec<u8> {
    hex::decode(text(value)).expect("hex")
}

fn list<T>(value: &Value, read: impl Fn(&Value) -> T) -> Vec<T> {
    value.as_array().expect("an array").iter().map(read).collect()
}

fn count(value: &Value) -> usize {
    value.as_u64().expect("a count") as usize
}

fn scalar(value: &Value) -> Scalar {
    Scalar::from_bytes_mod_order(bytes(value).try_into().expect("32 bytes"))
}

fn encoding(value: &Value) -> CompressedRistretto {
    CompressedRistretto::from_slice(&bytes(value)).expect("32 bytes")
}

fn point(value: &Value) -> RistrettoPoint {
    encoding(value).decompress().expect("a point")
}

/// Merlin wants its labels to live for ever.
fn label(value: &Value) -> &'static [u8] {
    text(value).to_owned().leak().as_bytes()
}

/// A label, then any number of [name, message] pairs.
fn transcript(request: &Value) -> Transcript {
    let mut transcript = Transcript::new(label(&request["label"]));
    for entry in request["messages"].as_array().into_iter().flatten() {
        transcript.append_message(label(&entry[0]), &bytes(&entry[1]));
    }
    transcript
}

/// The crate's own bases, unless the request names others.
fn bases(request: &Value) -> PedersenGens {
    match &request["bases"] {
        Value::Null => PedersenGens::default(),
        given => PedersenGens { B: point(&given["value"]), B_blinding: point(&given["mask"]) },
    }
}

fn prove_range(generators: &BulletproofGens, request: &Value) -> Value {
    let (proof, commitments) = RangeProof::prove_multiple(
        generators,
        &bases(request),
        &mut transcript(request),
        &list(&request["values"], |value| text(value).parse().expect("a value")),
        &list(&request["masks"], scalar),
        count(&request["bits"]),
    )
    .expect("a range proof");
    let commitments: Vec<_> = commitments.iter().map(|point| hex::encode(point.as_bytes())).collect();
    json!({ "proof": hex::encode(proof.to_bytes()), "commitments": commitments })
}

fn verify_range(generators: &BulletproofGens, request: &Value) -> Value {
    let commitments = list(&request["commitments"], encoding);
    let bits = count(&request["bits"]);
    let verdict = RangeProof::from_bytes(&bytes(&request["proof"])).and_then(|proof| {
        proof.verify_multiple(generators, &bases(request), &mut transcript(request), &commitments, bits)
    });
    json!(verdict.is_ok())
}

fn linear_generators(generators: &BulletproofGens, length: usize) -> Vec<RistrettoPoint> {
    generators.share(0).G(length).copied().collect()
}

fn prove_linear(generators: &BulletproofGens, request: &Value) -> Value {
    let coefficients = list(&request["coefficients"], scalar);
    let vector_bases = linear_generators(generators, coefficients.len());
    let bases = bases(request);
    let proof = LinearProof::create(
        &mut transcript(request),
        &mut thread_rng(),
        &encoding(&request["commitment"]),
        scalar(&request["mask"]),
        list(&request["vector"], scalar),
        coefficients,
        vector_bases,
        &bases.B,
        &bases.B_blinding,
    );
    json!(hex::encode(proof.expect("a linear proof").to_bytes()))
}

fn verify_linear(generators: &BulletproofGens, request: &Value) -> Value {
    let coefficients = list(&request["coefficients"], scalar);
    let vector_bases = linear_generators(generators, coefficients.len());
    let commitment = encoding(&request["commitment"]);
    let bases = bases(request);
    let verdict = LinearProof::from_bytes(&bytes(&request["proof"])).and_then(|proof| {
        let transcript = &mut transcript(request);
        proof.verify(transcript, &commitment, &vector_bases, &bases.B, &bases.B_blinding, coefficients)
    });
    json!(verdict.is_ok())
}

/// A whole rewards file, by the steps that docs/proofs.md gives.
fn verify_rewards(generators: &BulletproofGens, file: &Value) -> Value {
    let units = |value: &Value| text(value).parse::<u64>().expect("units");
    let policy = list(&file["policy"], units);
    let (activity, reward) = (&file["activity_commitment"], &file["reward_commitment"]);
    let mut transcript = Transcript::new(b"sotto/v1/proof/rewards");
    transcript.append_message(b"chain", b"");
    transcript.append_message(b"A", &bytes(activity));
    transcript.append_message(b"R", &bytes(reward));
    for weight in &policy {
        transcript.append_u64(b"policy", *weight);
    }
    let mut wide = [0; 64];
    transcript.challenge_bytes(b"w", &mut wide);
    let w = Scalar::from_bytes_mod_order_wide(&wide);

    let bases = PedersenGens::default();
    let range = RangeProof::from_bytes(&bytes(&file["range_proof"])).and_then(|proof| {
        proof.verify_single(generators, &bases, &mut transcript.clone(), &encoding(reward), 64)
    });
    let linear = LinearProof::from_bytes(&bytes(&file["linear_proof"])).and_then(|proof| {
        proof.verify(
            &mut transcript,
            &(point(activity) + w * point(reward)).compress(),
            &linear_generators(generators, policy.len()),
            &(w * bases.B),
            &bases.B_blinding,
            policy.into_iter().map(Scalar::from).collect(),
        )
    });
    let opening = &file["opening"];
    let opens = opening.is_null()
        || bases.commit(units(&opening["reward"]).into(), scalar(&opening["mask"])) == point(reward);
    json!(range.is_ok() && linear.is_ok() && opens)
}

fn median_ms(runs: usize, mut work: impl FnMut()) -> f64 {
    let mut times: Vec<f64> = (0..runs)
        .map(|_| {
            let start = Instant::now();
            work();
            start.elapsed().as_secs_f64() * 1e3
        })
        .collect();
    times.sort_by(f64::total_cmp);
    times[runs / 2]
}

/// Median times for a range proof of two 64-bit values. Verifying starts from bytes.
fn time_range(generators: &BulletproofGens, request: &Value) -> Value {
    let bases = PedersenGens::default();
    let masks = [(); 2].map(|_| Scalar::random(&mut thread_rng()));
    let prove = || {
        RangeProof::prove_multiple(
            generators,
            &bases,
            &mut Transcript::new(b"time"),
            &[7, 1 << 40],
            &masks,
            64,
        )
        .expect("a range proof")
    };
    let (proof, commitments) = prove();
    let encoded = proof.to_bytes();
    let verify = || {
        RangeProof::from_bytes(&encoded)
            .and_then(|proof| {
                proof.verify_multiple(generators, &bases, &mut Transcript::new(b"time"), &commitments, 64)
            })
            .expect("a valid proof")
    };
    let runs = count(&request["runs"]);
    json!({ "prove": median_ms(runs, || drop(prove())), "verify": median_ms(runs, verify) })
}

fn main() {
    let requests: Value = serde_json::from_reader(std::io::stdin().lock()).expect("JSON");
    let generators = BulletproofGens::new(256, 16);
    let replies = list(&requests, |request| match text(&request["job"]) {
        "proveRange" => prove_range(&generators, request),
        "verifyRange" => verify_range(&generators, request),
        "proveLinear" => prove_linear(&generators, request),
        "verifyLinear" => verify_linear(&generators, request),
        "verifyRewards" => verify_rewards(&generators, &request["file"]),
        "timeRange" => time_range(&generators, request),
        job => panic!("There is no job named {job}."),
    });
    println!("{}", json!(replies));
}
