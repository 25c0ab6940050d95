#!/usr/bin/env bash
# Made the files in plink/ with plink2 2.00a3.5, from dosages of four men and four women on 1, X, Y and MT.
set -euo pipefail
cd "$(dirname "$0")/plink"
work=$(mktemp -d)
whole="0/0:0.02 0/1:0.7 1/1:1.95 ./.:."
half="0:0.02 1:0.81 1:0.97 .:."
tr ' ' '\t' >"$work/in.vcf" <<END
##fileformat=VCFv4.2
##FORMAT=<ID=GT,Number=1,Type=String,Description="Call">
##FORMAT=<ID=DS,Number=A,Type=Float,Description="Dosage">
#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT S1 S2 S3 S4 S5 S6 S7 S8
1 100 a A G . . . GT:DS $whole $whole
X 5000000 x A G . . . GT:DS $half $whole
X 5000001 uncertain A G . . . GT:DS 1:0.7 0:0.2 1:0.6 0:0.3 $whole
Y 5000000 y A G . . . GT:DS $half .:. .:. .:. .:.
MT 50 mt A G . . . GT:DS $half $half
END
{ echo "#IID SEX"; for i in 1 2 3 4 5 6 7 8; do echo "S$i $((1 + i / 5))"; done; } >"$work/sex.txt"
plink2 --silent --vcf "$work/in.vcf" dosage=DS --update-sex "$work/sex.txt" --make-pgen --out "$work/all"
for field in DS GP; do
  plink2 --silent --pfile "$work/all" --export vcf vcf-dosage=$field --out "$work/$field"
  cp "$work/$field.vcf" .
done
plink2 --silent --pfile "$work/all" --export A --out "$work/counts"
plink2 --silent --pfile "$work/all" --make-bed --output-chr 26 --out "$work/numbered"
for form in vcf bcf; do
  plink2 --silent --pfile "$work/all" --export $form vcf-dosage=DS --output-chr 26 --out "$work/numbered"
done
cp "$work/counts.raw" "$work"/numbered.{bed,bim,fam,vcf,bcf} .
