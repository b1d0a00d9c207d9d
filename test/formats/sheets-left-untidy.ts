/** Made-up sheets with more on them than the problem, and what each means. The meanings are model-labelled. */
export const SHEETS_LEFT_UNTIDY = {
  "Polish choices with a class and a register number": {
    text: "Lp.;Nazwisko;Imię;Klasa;Wybór I;Wybór II;Wybór III\n1;Kos;Ola;3a;Szachy;Teatr;Chór\n2;Lis;Jan;3b;Teatr;Chór;\n3;Sowa;Ewa;3a;Chór;Szachy;Teatr\n4;Żuk;Igor;3b;Szachy;Chór;Teatr",
    capacities: "Koło;Sala;Liczba miejsc\nSzachy;104;2\nTeatr;12;1\nChór;208;2",
    asks: "capacityColumns",
    options: { capacityColumns: "Liczba miejsc" },
    means: { rows: "Kos Ola|Lis Jan|Sowa Ewa|Żuk Igor", scores: "1 2 3 / - 1 2 / 2 3 1 / 1 3 2", most: "/ 2 1 2" },
  },
  "Turkish choices by a project's number": {
    text: "Öğrenci No,Ad Soyad,Ortalama,1. Tercih,2. Tercih\n20210451,Ece Ak,3.12,101,103\n20210377,Can Su,2.75,102,101\n20210902,Ali Er,3.60,101,102",
    capacities: "Proje No,Danışman,Kontenjan\n101,Kaya,1\n102,Demir,1\n103,Kaya,2",
    means: { scores: "1 - 2 / 2 1 - / 1 2 -", most: "/ 1 1 2" },
  },
  "Finnish wishes, worst first": {
    text: "Nimi,3. toive,2. toive,1. toive\nAino,Kuoro,Shakki,Sirkus\nEero,Sirkus,Kuoro,Shakki\nIida,Shakki,Sirkus,Kuoro",
    means: { columns: "Sirkus|Shakki|Kuoro", scores: "1 2 3 / 3 1 2 / 2 3 1" },
  },
  "a favourite, a backup and one to avoid": {
    text: "Camper,Top pick,Backup,Please NOT\nAl,Canoe,Ropes,Drama\nBea,Drama,Canoe,Ropes\nCy,Canoe,Drama,Ropes",
    asks: "score",
    options: { score: "Top pick,Backup" },
    means: { scores: "1 2 - / 2 - 1 / 1 - 2" },
  },
  "a numbered ranking in one cell": {
    text: 'Name,Your ranking\nAl,"1. Oncology\n2. Surgery\n3. Renal"\nBea,"1. Surgery\n2. Renal"\nCy,"1. Renal\n2. Oncology\n3. Surgery"',
    means: { scores: "1 2 3 / - 1 2 / 2 3 1" },
  },
  "a ranking with arrows": {
    text: "Resident,Order\nAl,ICU > ER > Peds\nBea,ER > Peds > ICU\nCy,ICU > Peds",
    means: { scores: "1 2 3 / 3 1 2 / 1 - 2" },
  },
  "choices with a tally under them": {
    text: "Pupil,Choice 1,Choice 2\nAl,Art,Band\nBea,Band,Golf\nCy,Art,Golf\n,,\nArt,2,0\nBand,1,1\nGolf,0,2",
    means: { rows: "Al|Bea|Cy", scores: "1 2 - / - 1 2 / 1 - 2" },
  },
  "choices with no preference as an answer": {
    text: "Name,First choice,Second choice,Third choice\nAl,Art,Band,No preference\nBea,Band,No preference,No preference\nCy,Golf,Art,Band",
    means: { columns: "Art|Band|Golf" },
  },
  "Korean choices with capacities across": {
    text: "학번,이름,1지망,2지망\n10101,가람,축구,미술\n10102,나래,미술,합창\n10103,다온,축구,합창\n10104,라온,축구,미술",
    capacities: "동아리,축구,미술,합창\n정원,2,1,3",
    means: { scores: "1 2 - / - 1 2 / 1 - 2 / 1 2 -", most: "/ 2 1 3" },
  },
  "capacities with places already taken": {
    text: "Name,1st,2nd\nA,Art,Band\nB,Golf,Art\nC,Band,Golf",
    capacities: "Course,Capacity,Enrolled,Remaining\nArt,20,19,1\nBand,15,13,2\nGolf,10,9,1",
    asks: "capacityColumns",
    options: { capacityColumns: "Remaining" },
    means: { most: "/ 1 2 1" },
  },
  "Hungarian capacities with a total and a price": {
    text: "Név,1. választás,2. választás\nA,Úszás,Sakk\nB,Tánc,Úszás\nC,Sakk,Tánc\nD,Úszás,Tánc",
    capacities: "Szakkör;Díj (Ft);Férőhely\nÚszás;4500;2\nSakk;2000;1\nTánc;3000;2\nÖsszesen;;5",
    asks: "capacityColumns",
    options: { capacityColumns: "Férőhely" },
    means: { most: "/ 2 1 2" },
  },
  "capacities in words and with a unit": {
    text: "Name,1st,2nd\nA,Art,Band\nB,Golf,Art\nC,Band,Golf\nD,Art,Golf",
    capacities: "Activity,Group size\nArt,up to 2\nBand,max. 1\nGolf,3 pupils",
    means: { most: "/ 2 1 3" },
  },
  "Czech shipments with the margins first": {
    text: "Sklad;Zásoba;Brno;Plzeň;Zlín\nPožadavek;;30;45;25\nPraha;60;21;9;30\nOstrava;40;17;46;11",
    means: { scores: "21 9 30 / 17 46 11", most: "60 40 / 30 45 25" },
  },
  "Indonesian shipments that do not balance": {
    text: "Pabrik,Gudang A,Gudang B,Gudang C,Kapasitas\nW,20,5,8,90\nH,15,20,10,60\nP,25,10,19,50\nKebutuhan,50,90,40,",
    means: { scores: "20 5 8 / 15 20 10 / 25 10 19", most: "90 60 50 / 50 90 40" },
  },
  "Vietnamese shipments with a corner of two sums": {
    text: "Kho,B1,B2,B3,Lượng phát\nA1,4,7,3,50\nA2,6,2,5,70\nLượng thu,30,40,35,120/105",
    means: { scores: "4 7 3 / 6 2 5", most: "50 70 / 30 40 35" },
  },
  "a Solver layout saved as CSV with signs": {
    text: "Unit cost,North,South,East,,,\nLeeds,4,6,9,,,\nYork,5,3,7,,,\n,,,,,,\nShipments,North,South,East,Sent,,Available\nLeeds,0,0,0,0,<=,50\nYork,0,0,0,0,<=,40\nReceived,0,0,0,,,\n,>=,>=,>=,,,\nOrdered,20,30,25,,,\n,,,,,,\nTotal cost,0,,,,,",
    means: { scores: "4 6 9 / 5 3 7", most: "50 40 /", least: "/ 20 30 25" },
  },
  "a solved assignment beside its costs": {
    text: "Tid,Job 1,Job 2,Job 3,,Val,Job 1,Job 2,Job 3,Summa\nAnn,14,5,8,,Ann,0,1,0,1\nBo,2,12,6,,Bo,1,0,0,1\nCia,7,8,3,,Cia,0,0,1,1\n,,,,,Summa,1,1,1,",
    asks: "range",
    options: { range: "A1:D4" },
    means: { scores: "14 5 8 / 2 12 6 / 7 8 3" },
  },
  "routes with the flows of last year": {
    text: "From,To,Cost per pallet,Pallets last year\nA,X,4,120\nA,Y,6,0\nB,X,5,30\nB,Y,3,200",
    asks: "score",
    options: { score: "Cost per pallet" },
    means: { scores: "4 6 / 5 3" },
  },
  "a Dutch poll with a count": {
    text: "Datumprikker ouderavond\n,ma 3 mrt,di 4 mrt,wo 5 mrt\nAnouk,Ja,Nee,Ja\nBram,Nee,Ja,Nee\nCas,Ja,Ja,Nee\nAantal,2,2,1",
    means: { rows: "Anouk|Bram|Cas", scores: "1 - 1 / - 1 - / 1 1 -", most: "/" },
  },
  "a poll of marks with the people needed": {
    text: "Vapaaehtoinen,La aamu,La ilta,Su aamu\nAino,x,,x\nEero,x,x,\nIida,,x,x\nOnni,x,,\nVenla,,x,x\nTarvitaan,2,2,1",
    means: { rows: "Aino|Eero|Iida|Onni|Venla", most: "/ 2 2 1" },
  },
  "a poll that lists the free days in one cell": {
    text: 'Timestamp,Name,Which shifts can you do?\n2026-01-05 10:00,Al,"Mon, Tue"\n2026-01-05 10:05,Bea,"Tue, Wed"\n2026-01-05 10:09,Cy,"Mon, Tue, Wed"',
    asks: "ticks",
    options: { layout: "ticks" },
    means: { scores: "1 1 - / - 1 1 / 1 1 1" },
  },
  "a poll of who is away": {
    text: "Unavailable (X = cannot work),Mon,Tue,Wed\nAl,X,,\nBea,,X,\nCy,,,X",
    asks: "words",
    options: { words: "x:never,blank:1" },
    means: { scores: "- 1 1 / 1 - 1 / 1 1 -" },
  },
  "Greek marks with years of service": {
    text: "Υπάλληλος,Έτη,Ταμείο,Αποθήκη,Πωλήσεις\nΑ,23,7,4,9\nΒ,2,6,8,5\nΓ,31,9,5,6",
    asks: "ignore",
    options: { ignore: "Έτη" },
    means: { scores: "7 4 9 / 6 8 5 / 9 5 6" },
  },
  "swimmers with a year of birth": {
    text: "Úszó,Szül.,Hát,Mell,Pillangó,Gyors\nA,2011,34.5,39.1,33.0,29.9\nB,2012,36.2,38.4,35.1,30.4\nC,2011,33.9,41.0,34.2,31.0\nD,2010,35.0,37.7,32.8,28.7\nE,2012,37.1,40.2,36.0,31.5",
    asks: "ignore",
    options: { ignore: "Szül." },
    means: { columns: "Hát|Mell|Pillangó|Gyors" },
  },
  "ratings with a weight for each column": {
    text: "Candidate,Sales,Support,Stock\nAl,7,4,9\nBea,6,8,5\nCy,9,5,6\nWeight,0.5,0.3,0.2",
    asks: "ignore",
    options: { ignore: "Weight", margins: "none" },
    means: { scores: "7 4 9 / 6 8 5 / 9 5 6" },
  },
  "ratings with a postcode at the end": {
    text: "Pfleger,Tour A,Tour B,Tour C,PLZ\nA,12,25,31,80331\nB,22,14,19,80469\nC,30,21,11,81541",
    means: { scores: "12 25 31 / 22 14 19 / 30 21 11", most: "/" },
  },
  "Swedish places with pupils and seats": {
    text: "Område;Nord;Öst;Elever\nA;0;0;20\nB;3;4;10",
    second: "Skola;Nord;Öst;Platser\nS;0;0;15\nT;6;8;25",
    asks: "distance",
    options: { distance: "euclidean", margins: "column" },
    means: { scores: "0 10 / 5 5", most: "20 10 / 15 25" },
  },
  "places with longitude first and other headings in each file": {
    text: "store,lng,lat,pallets\nA,0,0,2\nB,1,0,1",
    second: "Depot,Latitude,Longitude,Capacity\nS,0,0,2\nT,0,2,2",
    asks: "margins",
    options: { margins: "column" },
    means: { scores: "0 222.39 / 111.19 111.19", most: "2 1 / 2 2" },
  },
  "places with hemispheres": {
    text: "Ship,Lat,Lon\nA,1.0 S,0.0 E\nB,1.0 N,0.0 E",
    second: "Port,Lat,Lon\nS,2.0 S,0.0 E\nT,3.0 N,0.0 E",
    means: { scores: "111.19 444.78 / 333.58 222.39" },
  },
  "places as well-known text": {
    text: "WKT,name\nPOINT (1 0),A\nPOINT (2 0),B",
    second: "WKT,name\nPOINT (0 0),S\nPOINT (3 0),T",
    options: { distance: "haversine" },
    means: { scores: "111.19 222.39 / 222.39 111.19" },
  },
  "detections of two frames in one list": {
    text: "frame,id,cx,cy,conf\n1,1,0,0,0.91\n1,2,10,0,0.85\n2,1,3,4,0.88\n2,2,10,1,0.52",
    options: { by: "frame", margins: "none" },
    means: { scores: "5 10.05 / 8.06 1" },
  },
  "Romanian ranks with a row of places": {
    text: "Elev,Șah,Teatru,Cor\nAna,1,2,3\nBogdan,1,3,2\nCora,2,1,3\nDan,1,2,3\nEma,3,1,2\nLocuri,2,2,2",
    asks: "margins",
    options: { margins: "row" },
    means: { rows: "Ana|Bogdan|Cora|Dan|Ema", most: "/ 2 2 2" },
  },
  "Danish wishes with a sibling's name": {
    text: "Elev;Klasse;Søskende;1. prioritet;2. prioritet\nAsta;4A;Bo;Kor;Skak\nBo;5B;Asta;Skak;Drama\nCarl;4A;;Drama;Kor",
    means: { rows: "Asta|Bo|Carl", scores: "1 2 - / - 1 2 / 2 - 1" },
  },
  "choices with places listed under them": {
    text: "Pupil,Choice 1,Choice 2\nAl,Art,Band\nBea,Band,Golf\nCy,Art,Golf\nDi,Art,Band\n,,\nClub,Places,\nArt,2,\nBand,1,\nGolf,3,",
    means: { rows: "Al|Bea|Cy|Di", most: "/ 2 1 3" },
  },
  "choices with places listed beside them": {
    text: "Pupil,Choice 1,Choice 2,,Club,Places\nAl,Art,Band,,Art,2\nBea,Band,Golf,,Band,1\nCy,Art,Golf,,Golf,3\nDi,Art,Band,,,",
    means: { rows: "Al|Bea|Cy|Di", most: "/ 2 1 3" },
  },
  "choices by class with a line for each class": {
    text: "Name,1st choice,2nd choice\nClass 5a,,\nAl,Art,Band\nBea,Band,Golf\nClass 5b,,\nCy,Golf,Art",
    means: { rows: "Al|Bea|Cy" },
  },
  "two choices tied in one cell": {
    text: "Name,First choice,Second choice\nAl,Art / Band,Golf\nBea,Band,Art\nCy,Golf,Art\nDi,Art,Band",
    asks: "layout",
    options: { layout: "choices" },
    means: { columns: "Art / Band|Golf|Band|Art" },
  },
  "choices with the result of last time": {
    text: "Alumno,Opción 1,Opción 2,Asignado\nA,Coro,Judo,Coro\nB,Judo,Cine,Judo\nC,Coro,Cine,Cine",
    means: { scores: "1 2 - / - 1 2 / 1 - 2" },
  },
  "Hebrew choices by letters": {
    text: "שם,עדיפות א,עדיפות ב\nדן,שחמט,דרמה\nגל,דרמה,מקהלה\nטל,מקהלה,שחמט",
    asks: "layout",
    options: { layout: "choices" },
    means: { scores: "1 2 - / - 1 2 / 2 - 1" },
  },
  "Ukrainian capacities with no limit": {
    text: "Name,1st,2nd\nA,Хор,Шахи\nB,Шахи,Хор\nC,Хор,Шахи",
    capacities: "Гурток,Місць\nХор,∞\nШахи,1",
    means: { most: "/ 3 1" },
  },
  "capacities as rooms times seats": {
    text: "Name,1st,2nd\nA,Art,Band\nB,Golf,Art\nC,Band,Golf",
    capacities: "Workshop,Sessions,Places per session\nArt,2,10\nBand,1,12\nGolf,3,8",
    asks: "capacityColumns",
    options: { capacityColumns: "Places per session" },
    means: { most: "/ 10 12 8" },
  },
  "Croatian costs with the supply first and the demand last": {
    text: "Skladište;Zaliha;Split;Rijeka;Osijek\nZagreb;70;12;7;9\nZadar;50;4;8;16\nPotražnja;;40;45;35",
    means: { scores: "12 7 9 / 4 8 16", most: "70 50 / 40 45 35" },
  },
  "costs with a fixed cost for each plant": {
    text: "Plant,East,West,North,Capacity,Fixed cost\nA,4,6,9,50,12000\nB,5,3,7,40,9000\nC,8,4,2,60,15000\nDemand,20,30,25,,",
    asks: "ignore",
    options: { ignore: "Fixed cost" },
    means: { scores: "4 6 9 / 5 3 7 / 8 4 2" },
  },
  "costs with a selling price under the demand": {
    text: "Plant,East,West,North,Supply\nA,4,6,9,50\nB,5,3,7,40\nDemand,20,30,25,\nPrice,19,22,21,",
    asks: "ignore",
    options: { ignore: "Price" },
    means: { rows: "A|B" },
  },
  "costs with M for a barred route": {
    text: ",D1,D2,D3,Supply\nS1,4,M,9,50\nS2,5,3,M,40\nDemand,20,30,40,",
    asks: "words",
    options: { words: "M:never" },
    means: { scores: "4 - 9 / 5 3 -" },
  },
  "a poll with if need be in brackets": {
    text: "Poll: rehearsal,,,\n,March 2026,,\n,Mon 2,Tue 3,Wed 4\nAl,OK,(OK),\nBea,,OK,OK\nCy,(OK),,OK\nCount,1:1:1,1:1:1,2:0:1",
    asks: "words",
    options: { words: "(OK):0.5" },
    means: { scores: "1 0.5 - / - 1 1 / 0.5 - 1" },
  },
  "a poll with a key under it": {
    text: "Nome,Seg,Ter,Qua\nAl,F,,\nBea,,F,\nCy,,,F\n,,,\nF = folga,,,",
    asks: "words",
    options: { words: "F:never,blank:1" },
    means: { scores: "- 1 1 / 1 - 1 / 1 1 -" },
  },
  "ones and zeros with the most shifts for each": {
    text: "Vrijwilliger,Za 1,Za 2,Zo 1,Zo 2,Hoe vaak\nAl,1,0,1,1,2\nBea,0,1,1,0,1\nCy,1,1,0,1,3",
    asks: "margins",
    options: { margins: "column" },
    means: { most: "2 1 3 /" },
  },
  "marks with a rank at the end": {
    text: "Kandidat,Kasse,Lager,Verkauf,Platz\nA,71,64,90,2\nB,60,58,55,4\nC,92,85,66,1\nD,70,62,68,3",
    asks: "ignore",
    options: { ignore: "Platz" },
    means: { columns: "Kasse|Lager|Verkauf" },
  },
  "marks with the previous rank in the middle of the names": {
    text: "Nom,Classe,Prénom,Poste A,Poste B\nRoy,3,Al,14,12\nDuc,4,Bea,11,17",
    asks: "ignore",
    options: { ignore: "Classe" },
    means: { scores: "14 12 / 11 17" },
  },
  "places with a weight in kilograms": {
    text: "order,lat,lon,Weight kg\nA,0,0,120\nB,0,1,80",
    second: "van,lat,lon,Max load kg\nS,0,0,150\nT,0,2,100",
    asks: "margins",
    options: { margins: "column" },
    means: { most: "120 80 / 150 100" },
  },
  "places with a decimal comma and a title": {
    text: "Filialen 2026;;\nFiliale;Breite;Länge\nA;0,0;0,0\nB;0,0;1,0",
    second: "Lager;Breite;Länge\nS;0,0;0,0\nT;0,0;2,0",
    means: { scores: "0 222.39 / 111.19 111.19" },
  },
  "origins and destinations in one row": {
    text: "rider,pickup_lat,pickup_lon,drop_lat,drop_lon\nA,48.137,11.576,48.150,11.600\nB,48.120,11.540,48.170,11.510\nC,48.101,11.590,48.140,11.560\nD,48.181,11.501,48.111,11.622\nE,48.166,11.555,48.133,11.533",
    asks: "ignore",
  },
  "conflicts of interest, which few have": {
    text: ",Antrag 1,Antrag 2,Antrag 3\nAl,x,,\nBea,,,\nCy,,x,\nDi,,,\nEd,x,,x",
    asks: "words",
    options: { words: "x:never,blank:1" },
    means: { scores: "- 1 1 / 1 1 1 / 1 - 1 / 1 1 1 / - 1 -" },
  },
  "choices with other figures under them": {
    text: "Pupil,Choice 1,Choice 2\nAl,Art,Band\nBea,Band,Golf\nCy,Art,Golf\nArt,7,\nBand,9,",
    asks: "range",
    options: { range: "A1:C4" },
    means: { rows: "Al|Bea|Cy" },
  },
  "the greatest size before the least and the name": {
    text: "Name,1st,2nd\nA,Art,Band\nB,Band,Art",
    capacities: "Max,Min,Club\n2,1,Art\n3,0,Band",
    means: { most: "/ 2 3", least: "/ 1 0" },
  },
  "a poll from right to left, with its counts": {
    text: "No count,Cy,Bo,Al,Time\n1,Away,Keen,Keen,Mon 9:00\n1,Keen,Away,Keen,Mon 10:00\n1,Keen,Keen,Away,Mon 11:00\n2,Away,Away,Keen,Mon 12:00",
    asks: "words",
    options: { words: "Away:never,Keen:1" },
    means: { columns: "Cy|Bo|Al", scores: "- 1 1 / 1 - 1 / 1 1 - / - - 1" },
  },
  "ticked boxes before the name": {
    text: 'Shifts,Name\n"Mon, Tue",Al\n"Tue, Wed",Bea\n"Mon, Tue, Wed",Cy',
    options: { layout: "ticks" },
    means: { rows: "Al|Bea|Cy", scores: "1 1 - / - 1 1 / 1 1 1" },
  },
  "places beside the choices, with remarks that run on": {
    text: "Pupil,Choice 1,Choice 2,,Club,Places,Remarks\nAl,Art,Band,,Art,2,seen\nBea,Band,Art,,Band,1,\nCy,Art,Band,,,,seen",
    means: { most: "/ 2 1" },
  },
  "choices with the places left in their names": {
    text: "Name,1st choice,2nd choice\nA,Art (3 places left),Band (5 places left)\nB,Band (5 places left),Art (2 places left)",
    asks: "layout",
  },
  "a Solver layout with the plan first": {
    text: "Flow,X,Y,Z,Out,Supply\nA,20,0,10,30,30\nB,0,25,5,30,40\nIn,20,25,15,,\nDemand,20,25,15,,\n,,,,,\nCost,X,Y,Z,,\nA,4,6,9,,\nB,5,3,7,,",
    means: { scores: "4 6 9 / 5 3 7", most: "30 40 / 20 25 15" },
  },
  "ones and zeros that balance around a blank": {
    text: "Name,Paint,Weld,Pack,Sort\nAnn,0,0,1,1\nBo,0,0,1,0\nCy,1,0,1,1\nDee,0,1,1,",
    means: { rows: "Ann|Bo|Cy|Dee", most: "/" },
  },
  "a few ones among zeros": {
    text: "Name,Paint,Weld,Pack\nAnn,0,0,1\nBo,0,0,0\nCy,0,0,1",
    means: { scores: "0 0 1 / 0 0 0 / 0 0 1" },
  },
};
